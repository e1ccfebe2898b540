import { sum } from '../math/statistics';

/** Splits a whole number by weights into whole parts that add up to it. The largest remainders are rounded up. */
export function apportion(whole: number, weights: number[]): number[] {
  const total = sum(weights);
  const exact = weights.map((weight) => whole * (total > 0 ? weight / total : 1 / weights.length));
  const parts = exact.map(Math.floor);
  const byRemainder = [...parts.keys()].sort((a, b) => exact[b] - parts[b] - (exact[a] - parts[a]));
  for (const i of byRemainder.slice(0, whole - sum(parts))) {
    parts[i]++;
  }
  return parts;
}
