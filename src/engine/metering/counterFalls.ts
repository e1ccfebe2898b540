import { mean, median } from '../math/statistics';
import type { MeterSpec } from './metered';
import type { Readings } from './readings';

export const WRAP = 2 ** 32;

/** How many readings on each side are consulted. */
export const NEIGHBOURS = 12;

/** A wrap is the everyday cause of a fall, so the others must fit better by this much (in log-likelihood). */
const RARITY = { reset: 3, badReading: 4 };

/** What the readings around an interval say of the counter. */
export interface Surroundings {
  /** It may be 32 bits wide. */
  narrow: boolean;
  /** Its median rise per millisecond, or undefined when there is nothing around. */
  usual?: number;
  /** How far rises stray from that, as a mean logarithm. */
  spread: number;
}

const pace = ({ times, values }: Readings, from: number, to: number, narrow: boolean) => {
  const rise = values[to] - values[from];
  return (rise < 0 && narrow ? rise + WRAP : rise) / (times[to] - times[from]);
};

/** The small term lets an idle counter be compared at all. */
const logRatio = (rise: number, usual: number) => Math.log((rise + usual / 100 + 1e-3) / (usual * 1.01 + 1e-3));

/** Looks around the interval that ends at reading `at`, leaving out the intervals that a bad reading would spoil. */
export function surroundingsOf(readings: Readings, at: number, { counterBits }: MeterSpec): Surroundings {
  const first = Math.max(0, at - NEIGHBOURS);
  const around = readings.values.subarray(first, at + NEIGHBOURS);
  const narrow = counterBits === undefined ? around.every((value) => value < WRAP) : counterBits === 32;
  const paces: number[] = [];
  for (let i = first + 1; i < first + around.length; i++) {
    const rise = pace(readings, i - 1, i, narrow);
    if (Math.abs(i - at) > 1 && rise >= 0) {
      paces.push(rise);
    }
  }
  if (paces.length === 0) {
    return { narrow, spread: 1 };
  }
  const usual = median(paces);
  const spread = mean(Float64Array.from(paces, (rise) => Math.abs(logRatio(rise, usual))));
  return { narrow, usual, spread: Math.max(0.25, spread) };
}

export type Fall = 'wrap' | 'reset' | 'lowReading' | 'highReading';

/**
 * Tells why reading `at` is below the one before it. Each cause implies rates for the three intervals around
 * the fall; the cause whose rates look most like the neighbours' wins.
 */
export function explainFall(readings: Readings, at: number, spec: MeterSpec): Fall {
  const { times, values } = readings;
  const { narrow, spread, ...around } = surroundingsOf(readings, at, spec);
  const between = (from: number, to: number) => pace(readings, at + from, at + to, narrow);
  const sinceRestart = values[at] / (times[at] - times[at - 1]);
  const nearest = [between(-2, -1), between(0, 1), between(-1, 1), between(-2, 0)].filter((rise) => rise >= 0);
  const usual = around.usual ?? (nearest.length > 0 ? Math.min(...nearest) : sinceRestart);

  const misfit = (rise: number) => (rise >= 0 ? Math.abs(logRatio(rise, usual)) / spread : Infinity);
  // An interval beyond the series, or one with a fall of its own, says nothing about this fall.
  const side = (rise: number) => (rise >= 0 ? misfit(rise) : 0);
  const before = side(between(-2, -1));
  const after = side(between(0, 1));
  // A restarted counter may have counted for any part of the interval, but not for more than all of it.
  const restart = sinceRestart > usual ? 2 * misfit(sinceRestart) : 0;
  // Agents answer 0 when they fail; a wrap all but never lands there.
  const zero = values[at] === 0 ? RARITY.reset : 0;

  const misfits: Array<[Fall, number]> = [
    ['reset', before + restart + after + RARITY.reset],
    ['wrap', before + misfit(between(-1, 0)) + after + zero],
    ['lowReading', before + 2 * misfit(between(-1, 1)) + RARITY.badReading],
    ['highReading', 2 * misfit(between(-2, 0)) + after + RARITY.badReading],
  ];
  return misfits.reduce((best, next) => (next[1] < best[1] ? next : best))[0];
}
