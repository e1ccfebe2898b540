import { meter } from '../../src/engine/metering/meter';
import { tidy } from '../../src/engine/metering/readings';
import { SLOT } from './usage';

export const RATES = { values: 'rate', bitsPerUnit: 1, stamp: 'start' };
export const OCTETS = { values: 'counter', bitsPerUnit: 8, stamp: 'start' };

/** Stamps in milliseconds, from seconds. */
export const every = (seconds, count, first = 0) =>
  Array.from({ length: count }, (_, i) => (first + i * seconds) * 1000);

/** The octet counter that rates in Mbit/s leave: one reading more than there are rates. */
export function counterOf(mbps, { seconds = 300, first = 0, bits = 64 } = {}) {
  const readings = [first];
  mbps.forEach((rate) => readings.push(readings.at(-1) + (rate * 1e6 * seconds) / 8));
  return bits === 32 ? readings.map((reading) => reading % 2 ** 32) : readings;
}

/** Meters onto `count` five-minute slots from time 0. `mbps` and `marks` are in a form that is easy to compare. */
export function metered(times, values, spec, count) {
  const { rates, marks, step } = meter(tidy(times, values, spec.values), spec, { start: 0, window: SLOT, count });
  return {
    step,
    rates: [...rates],
    mbps: [...rates].map((rate) => Math.round(rate / 1e4) / 100),
    marks: Object.fromEntries(Object.entries(marks).map(([mark, counts]) => [mark, counts.reduce((a, b) => a + b, 0)])),
  };
}
