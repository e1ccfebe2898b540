// How two series of rates on the same slots relate. NaN is unknown.
import type { SlotRange } from '../bill/usage';
import { DAY, HOUR } from '../time/grid';

/** From the first slot above `floor` to the last. Undefined if there is none. By default, all that is known. */
export function spanOf(rates: Float64Array, floor = -1): SlotRange | undefined {
  let [first, end] = [0, rates.length];
  while (first < end && !(rates[first] > floor)) {
    first++;
  }
  while (end > first && !(rates[end - 1] > floor)) {
    end--;
  }
  return first < end ? [first, end] : undefined;
}

/** The span that holds all of these. */
export function joinSpans(spans: Array<SlotRange | undefined>): SlotRange | undefined {
  return spans.reduce((a, b) => (a && b ? [Math.min(a[0], b[0]), Math.max(a[1], b[1])] : (a ?? b)), undefined);
}

export interface Comparison {
  /** The slots in which both are known. */
  shared: number;
  /** The sum of their differences there, as a share of their traffic. 0 if both are idle. */
  distance: number;
  /** The same for sums over blocks of slots, in which polls at different moments matter far less. */
  blockDistance: number;
}

/** The readings of two collectors differ at a block's two ends only, so a longer block shrinks the difference. */
const slotsOfABlock = (window: number, length: number) => Math.max(24, Math.round(length / window));

/** Compares pairs of series, such as the in and the out of two ports, as one. `window` is a slot's length. */
export function compareRates(
  pairs: Array<[Float64Array, Float64Array]>,
  window: number,
  blockLength = 2 * HOUR
): Comparison {
  const blockSlots = slotsOfABlock(window, blockLength);
  let [shared, total, apart, blocksApart] = [0, 0, 0, 0];
  for (const [a, b] of pairs) {
    let [count, block] = [0, 0];
    for (let slot = 0; slot < a.length; slot++) {
      const difference = a[slot] - b[slot];
      if (!Number.isNaN(difference)) {
        total += (a[slot] + b[slot]) / 2;
        apart += Math.abs(difference);
        block += difference;
        if (++count % blockSlots === 0) {
          blocksApart += Math.abs(block);
          block = 0;
        }
      }
    }
    blocksApart += Math.abs(block);
    shared = Math.max(shared, count);
  }
  return { shared, distance: total > 0 ? apart / total : 0, blockDistance: total > 0 ? blocksApart / total : 0 };
}

/**
 * Whether two series come from one counter, polled at different moments. What one then has too much in a slot it lacks
 * in the next, so their differences cancel over a day far better than those of two evenly loaded ports do.
 */
export function isSameCounter(a: Float64Array, b: Float64Array, window: number): boolean {
  const { shared, distance, blockDistance } = compareRates([[a, b]], window, DAY);
  return shared >= 3 * slotsOfABlock(window, DAY) && blockDistance <= Math.min(0.002, distance / 60);
}

/** Equal but for rounding, here or on the server that metered them. No two real measurements are so close. */
const isSameValue = (a: number, b: number): boolean => Math.abs(a - b) < Math.max(1, 1e-6 * a);

/** Whether two series have the same value wherever both are known. Values under `floor` count as it. */
export function areIdentical(a: Float64Array, b: Float64Array, floor = -Infinity): boolean {
  let shared = 0;
  for (let slot = 0; slot < a.length; slot++) {
    if (isSameValue(Math.max(a[slot], floor), Math.max(b[slot], floor))) {
      shared++;
    } else if (!Number.isNaN(a[slot] - b[slot])) {
      return false;
    }
  }
  return shared > 0;
}

/** Fewer changes than this may be alike by chance. */
const FEW_CHANGES = 12;

/** Whether a series changes often enough for a likeness to another to mean something. */
export function varies(rates: Float64Array): boolean {
  let changes = 0;
  for (let slot = 1; slot < rates.length && changes < FEW_CHANGES; slot++) {
    changes += Number.isNaN(rates[slot] - rates[slot - 1]) || isSameValue(rates[slot], rates[slot - 1]) ? 0 : 1;
  }
  return changes >= FEW_CHANGES;
}
