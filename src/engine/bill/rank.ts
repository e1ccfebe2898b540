import { isRankMethod, type Method, type RankMethod } from '../contract/contract';
import { select } from '../math/select';
import { clamp, countKnown } from '../math/statistics';

/** Ranks are worked out in whole millionths of a percent, because 8640 × (1 − 0.95) is not 432 in doubles. */
const ALL = 100e6;

/** A 1-based place among ascending samples, and how far the figure lies toward the next. */
export interface Rank {
  rank: number;
  fraction: number;
}

const RANKS: Record<Exclude<RankMethod, 'continuous'>, (count: number, p: number) => number> = {
  discard: (count, p) => count - Math.floor((count * (ALL - p)) / ALL),
  rrdtool: (count, p) => Math.round(((count - 1) * p) / ALL) + 1,
  librenms: (count, p) => Math.round((count * p) / ALL),
  cacti: (count, p) => count - Math.ceil((count * (ALL - p)) / ALL),
  graphite: (count, p) => Math.ceil(((count + 1) * p) / ALL),
};

/** Which of `count` samples a method bills. Of 8,640 at the 95th, `discard` bills the 8,208th. */
export function rankOf(method: RankMethod, count: number, percentile: number): Rank {
  const p = Math.round((percentile * ALL) / 100);
  if (method === 'continuous') {
    const place = (count - 1) * p;
    return { rank: 1 + Math.floor(place / ALL), fraction: (place % ALL) / ALL };
  }
  return { rank: clamp(RANKS[method](count, p), 1, count), fraction: 0 };
}

/** How many of `count` samples can be as high as they like without moving the figure. Undefined if none is set. */
export function forgivenOf(method: Method, count: number, percentile: number): number | undefined {
  if (!isRankMethod(method)) {
    return undefined;
  }
  const { rank, fraction } = rankOf(method, count, percentile);
  return count === 0 ? 0 : count - rank - (fraction > 0 ? 1 : 0);
}

const PROBES = 128;

let scratch = new Float64Array(0);
const probes = new Float64Array(PROBES);

/** The samples at or above a level, in memory that the next call reuses: allocating would cost more than selecting. */
function borrowFrom(samples: Float64Array, level: number): Float64Array {
  if (scratch.length < samples.length) {
    scratch = new Float64Array(samples.length);
  }
  const top = scratch;
  let count = 0;
  for (let i = 0, { length } = samples; i < length; i++) {
    const sample = samples[i];
    if (sample >= level) {
      top[count++] = sample;
    }
  }
  return top.subarray(0, count);
}

/** A level that is very likely a little under the percentile, so that selection need only look above it. */
function guessLevel(samples: Float64Array, percentile: number): number {
  let count = 0;
  for (let i = 0; i < PROBES && samples.length > 8 * PROBES; i++) {
    // Steps of the golden ratio fall in with no daily or hourly rhythm.
    const probe = samples[Math.floor(((i * 0.618033988749895) % 1) * samples.length)];
    if (!Number.isNaN(probe)) {
      probes[count++] = probe;
    }
  }
  const share = percentile / 100;
  const index = Math.floor(count * share - 3 * Math.sqrt(count * share * (1 - share)) - 1);
  return index > 0 ? select(probes, index, 0, count - 1) : -Infinity;
}

/** The percentile of the known samples, or NaN if there are none. `samples` is left as it is. */
export function percentileOf(
  samples: Float64Array,
  percentile: number,
  method: RankMethod = 'discard',
  known = countKnown(samples)
): number {
  if (known === 0) {
    return NaN;
  }
  const { rank, fraction } = rankOf(method, known, percentile);
  const guessed = borrowFrom(samples, guessLevel(samples, percentile));
  const top = known - rank < guessed.length ? guessed : borrowFrom(samples, -Infinity);
  const index = top.length - 1 - (known - rank);
  const low = select(top, index);
  return fraction === 0 ? low : low + (select(top, index + 1, index + 1) - low) * fraction;
}

/** The `place`-th highest known sample, the lowest if there are fewer, or NaN if there are none. */
export function nthHighest(samples: Float64Array, place: number): number {
  const known = borrowFrom(samples, -Infinity);
  return known.length === 0 ? NaN : select(known, Math.max(0, known.length - place));
}
