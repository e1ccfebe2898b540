import { highest, sum } from '../math/statistics';

/** The billed rate from the figures of `sides` series for each set of ports: the highest of each set, added up. */
export function joinSides(rates: number[], sides: number): number {
  const billed = rates.flatMap((_, i) => (i % sides === 0 ? highest(rates.slice(i, i + sides)) : []));
  return billed.every(Number.isNaN) ? NaN : sum(billed);
}
