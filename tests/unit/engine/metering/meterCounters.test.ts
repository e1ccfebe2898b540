import fc from 'fast-check';

import { seededRandom } from '../../../../src/engine/math/random';
import { counterOf, every, metered, OCTETS } from '../../../support/metering';
import { plainPercentile, repeat } from '../../../support/usage';

const polled = (readings, spec = {}) =>
  metered(every(300, readings.length), readings, { ...OCTETS, ...spec }, readings.length - 1);
const withAt = (list, index, ...values) => list.toSpliced(index, values.length, ...values);

test('the percentile is of the rates, wherever the bursts fall', () => {
  for (const second of [4, 15]) {
    const mbps = withAt(withAt(repeat(20, 10), 3, 100), second, 100);
    expect(plainPercentile(polled(counterOf(mbps)).mbps)).toBe(100);
  }
});

test('a still counter is zero traffic, and a stamp setting does not move a counter', () => {
  expect(polled(counterOf([5, 0, 0, 7]), { stamp: 'end' })).toMatchObject({ mbps: [5, 0, 0, 7], marks: {} });
});

test.each([1, 7, 30, 100, 250, 1000])('a counter at a steady %d Mbit/s has exactly that in every slot', (mbps) => {
  const random = seededRandom(mbps);
  const times = every(60, 5000).map((time) => time + Math.floor(2000 * random()));
  const octets = times.map((time) => 1e11 + 125 * mbps * time);
  expect(new Set(metered(times, octets, OCTETS, 999).rates)).toEqual(new Set([mbps * 1e6]));
});

test('a reset leaves one unknown slot, never a spike', () => {
  expect(polled([9e12, 1.5e9])).toMatchObject({ mbps: [NaN], marks: { reset: 1 } });
  const readings = [...counterOf(repeat(9, 40), { first: 9e12 }), ...counterOf(repeat(10, 40), { first: 5e8 })];
  expect(polled(readings)).toMatchObject({ mbps: withAt(repeat(20, 40), 9, NaN), marks: { reset: 1 } });
});

test('the reset of a 32-bit counter is not taken for a wrap', () => {
  const readings = [...counterOf(repeat(9, 1), { first: 1e9 }), ...counterOf(repeat(10, 1), { first: 1e7 })];
  expect(polled(readings, { counterBits: 32 })).toMatchObject({
    mbps: withAt(repeat(20, 1), 9, NaN),
    marks: { reset: 1 },
  });
});

test('nor is that of an idle one', () => {
  expect(polled([...repeat(10, 1e9), ...repeat(10, 5000)]).marks).toEqual({ reset: 1 });
});

test.each([{ portSpeed: 1e9 }, { portSpeed: 1e9, counterBits: 32 }, {}])(
  'a 32-bit counter on a port too fast for it is flagged (%j)',
  (spec) => {
    const { mbps, marks } = polled(counterOf(repeat(20, 200), { bits: 32 }), spec);
    expect(mbps).toEqual(repeat(20, 85.47));
    expect(marks.wrapRisk).toBeGreaterThan(10);
  }
);

test('a 32-bit counter is safe on a port that cannot fill it between polls', () => {
  expect(polled(counterOf(repeat(20, 90), { bits: 32 }), { portSpeed: 1e8 }).marks.wrapRisk).toBeUndefined();
});

test('a wrap loses no point', () => {
  expect(polled([4e9, 455_032_704])).toMatchObject({ mbps: [20], marks: { wrap: 1 } });
  expect(polled([4e9, 455_032_704], { counterBits: 64 })).toMatchObject({ mbps: [NaN], marks: { reset: 1 } });
});

test('a 32-bit counter gives back any traffic under its limit', () => {
  fc.assert(
    fc.property(
      fc.nat(),
      fc.constantFrom([1, 110], [15, 25], [80, 110]),
      fc.constantFrom(32, undefined),
      (seed, [low, high], counterBits) => {
        const random = seededRandom(seed);
        const mbps = Array.from({ length: 300 }, () => Math.round(low + random() * (high - low)));
        expect(polled(counterOf(mbps, { bits: 32, first: seed }), { counterBits }).mbps).toEqual(mbps);
      }
    )
  );
});

test('traffic above the stated port speed is kept and flagged', () => {
  const mbps = [...repeat(10, 900), ...repeat(10, 2500)];
  expect(polled(counterOf(mbps), { portSpeed: 1e9 })).toMatchObject({ mbps, marks: { overSpeed: 10 } });
});

test('an hour of missed polls is spread evenly and counted as estimated', () => {
  expect(metered([0, 3_600_000], [0, 45e9], OCTETS, 12)).toMatchObject({
    mbps: repeat(12, 100),
    marks: { estimated: 12 },
  });
  expect(polled(withAt(counterOf(repeat(40, 100)), 10, ...repeat(11, null)))).toEqual(
    expect.objectContaining({ mbps: repeat(40, 100), marks: { estimated: 12 } })
  );
});

test('a longer silence is unknown', () => {
  const readings = withAt(counterOf(repeat(40, 100)), 10, ...repeat(12, null));
  expect(polled(readings).mbps).toEqual(withAt(repeat(40, 100), 9, ...repeat(13, NaN)));
});

test('missed polls in which a 32-bit counter went round are unknown, not low', () => {
  const readings = withAt(counterOf(repeat(40, 50), { bits: 32 }), 10, null, null, null);
  expect(polled(readings).mbps).toEqual(withAt(repeat(40, 50), 9, NaN, NaN, NaN, NaN));
});

describe.each([
  [64, 9e12],
  [32, 1e9],
])('one bad reading of a %d-bit counter is dropped and its neighbours joined', (bits, first) => {
  const clean = counterOf(repeat(30, 2), { bits, first });
  test.each([
    ['zero', 0],
    ['too low', first / 2],
    ['too high', first * 3.9],
  ])('%s', (_, glitch) => {
    expect(polled(withAt(clean, 15, glitch))).toEqual(
      expect.objectContaining({ mbps: repeat(30, 2), marks: { rejected: 1, estimated: 2 } })
    );
  });
});

test('an agent that answers zero for three polls makes no spike', () => {
  const readings = withAt(counterOf(repeat(30, 20), { first: 9e12 }), 15, 0, 0, 0);
  expect(polled(readings)).toMatchObject({ mbps: repeat(30, 20), marks: { rejected: 3 } });
});

test.each([300, 60])('polls every %d s with jitter give the true rate, by the time that really passed', (seconds) => {
  fc.assert(
    fc.property(fc.nat(), fc.nat(299), (seed, phase) => {
      const random = seededRandom(seed);
      const times = every(seconds, 12_000 / seconds, phase - 900).map(
        (time) => time + Math.round((random() - 0.5) * seconds * 300)
      );
      const readings = times.map((time) => 1e12 + time * 12_500);
      expect(metered(times, readings, OCTETS, 30)).toEqual(
        expect.objectContaining({ mbps: repeat(30, 100), marks: {} })
      );
    })
  );
});

test('a missed poll is an estimate only where it blurs the border of a slot', () => {
  const readings = counterOf(repeat(50, 100), { seconds: 60, first: 1e12 });
  const without = (minute) => metered(every(60, 51).toSpliced(minute, 1), readings.toSpliced(minute, 1), OCTETS, 10);
  expect([without(22).marks, without(25).marks]).toEqual([{}, { estimated: 2 }]);
});
