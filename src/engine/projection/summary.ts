// A projection can do with a summary of the past: its busiest slots, and the mean of each hour.
import { clamp } from '../math/statistics';

/**
 * Completes one hour of a summary, in which the slots that were left out are zero. They share what the hour's `mean`
 * leaves for them, but stay at or under `ceiling`, which none of them passed.
 */
export function fillFromMean(slots: Float64Array, mean: number, ceiling: number): void {
  let [rest, leftOut] = [mean * slots.length, 0];
  for (const value of slots) {
    rest -= value;
    leftOut += Number(value === 0);
  }
  const share = clamp(rest / leftOut, 0, ceiling) || 0;
  for (let slot = 0; slot < slots.length; slot++) {
    slots[slot] ||= share;
  }
}
