import { billRow } from '../../../src/analyses/bill/billRow';
import { prepareJob } from '../../../src/analyses/prepareJob';
import { isRankingExact } from '../../../src/datasource/serverRanking';
import { billOf } from '../../../src/engine/bill/bill';
import { qualityOf } from '../../../src/engine/bill/quality';
import { seededRandom } from '../../../src/engine/math/random';
import { readQuery } from '../../../src/model/query';
import { usageOfPorts } from '../../../src/pipeline/cycleGrid';
import { HOUR, JUNE } from '../../support/fakeSource';

const SLOTS = 720;
const EXACT = ['billedRate', 'billedAt', 'inRate', 'outRate', 'amount', 'floorRate', 'burstSlotsLeft'];

function jobAt(now, terms) {
  const contract = { window: 3600, ...terms };
  return prepareJob(readQuery({ period: '2025-06', source: { demo: true }, contract }), { now, range: JUNE });
}

/** The fields of the bill of one port, whose two directions have these rates. */
function figuresOf(job, [inward, outward]) {
  const [billing] = job.terms.billingsOf(job, 'a');
  const port = { name: 'a', in: { rates: inward, marks: {} }, out: { rates: outward, marks: {} } };
  const usage = usageOfPorts(billing, [port], job.now);
  const row = billRow('a', { ...usage, quality: qualityOf(usage), caveats: [] }, billOf(usage));
  return EXACT.map((name) => row[name]);
}

const seriesOf = (sides, ceilings) =>
  sides.map((rates, i) => ({ direction: ['in', 'out'][i], ceiling: ceilings[i], meter: () => ({ rates, marks: {} }) }));

test('a ranking is accepted only if the slots under its ceilings change no figure, in closed and open cycles', () => {
  const random = seededRandom(17);
  const pick = (items) => items[Math.floor(random() * items.length)];
  const verdicts = { true: 0, false: 0 };
  for (let trial = 0; trial < 400; trial++) {
    const job = jobAt(pick([JUNE.to, JUNE.from + Math.floor(200 + 500 * random()) * HOUR]), {
      method: pick(['discard', 'continuous', 'rrdtool', 'librenms', 'cacti', 'graphite']),
      direction: pick(['maxOfPercentiles', 'maxPerSample', 'sumOfPercentiles', 'in']),
      gaps: pick(['skip', 'zero']),
      exclusions: pick([[], [{ from: '2025-06-03T00:00Z', to: '2025-06-05T00:00Z', reason: 'attack' }]]),
      price: { currency: 'EUR', commit: pick([0, 50, 95]), perMbps: 1 },
    });
    const gaps = pick([0, 0.3]);
    const sides = [0, 1].map(() =>
      Float64Array.from({ length: SLOTS }, () => (random() < gaps ? NaN : 1e8 * random()))
    );
    // From well under what the bill reads to well over it.
    const ceilings = sides.map(() => 1e8 * (0.8 + 0.16 * random()));
    const withRest = (rest) =>
      sides.map((rates, i) => rates.map((rate) => (rate <= ceilings[i] ? rest * ceilings[i] : rate)));

    const isExact = isRankingExact(job, 'a', seriesOf(withRest(random()), ceilings));
    verdicts[isExact]++;
    for (const rest of isExact ? [0, 1] : []) {
      expect(figuresOf(job, withRest(rest))).toEqual(figuresOf(job, sides));
    }
  }
  expect(Math.min(verdicts.true, verdicts.false)).toBeGreaterThan(100);
});

test('a ranking is refused if in and out may be the same series, although their ceilings and gaps differ', () => {
  const rates = Float64Array.from({ length: SLOTS }, (_, slot) => 1e6 * slot);
  const ceilings = [5e8, 6e8];
  const listed = ceilings.map((ceiling) => rates.map((rate) => (rate > ceiling ? rate : 0)));
  listed[1].fill(NaN, SLOTS - 10);
  const job = jobAt(JUNE.to, {});
  expect(isRankingExact(job, 'a', seriesOf(listed, ceilings))).toBe(false);
  listed[1][650] += 1e5;
  expect(isRankingExact(job, 'a', seriesOf(listed, ceilings))).toBe(true);
});
