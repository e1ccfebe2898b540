import { type Grid, slotAt } from '../time/grid';
import type { Metered, MeterSpec } from './metered';
import type { Readings } from './readings';

/** The usual answer to a range query: clean rates, one on each slot border. They need only be copied. */
export function copyRates(
  parts: Readings[],
  { values, stamp, bitsPerUnit, portSpeed }: MeterSpec,
  grid: Grid
): Metered | undefined {
  const { start, window, count } = grid;
  const isOnGrid = ({ times, flaws, evenStep }: Readings) =>
    evenStep === window && (times[0] - start) % window === 0 && flaws.length === 0;
  if (values !== 'rate' || portSpeed !== undefined || !parts.every(isOnGrid)) {
    return undefined;
  }
  const rates = new Float64Array(count);
  let filled = 0;
  for (const readings of parts) {
    const offset = slotAt(grid, readings.times[0]) - (stamp === 'end' ? 1 : 0);
    const [first, end] = [Math.max(0, offset), Math.min(count, offset + readings.values.length)];
    if (first < end) {
      rates.fill(NaN, filled, first);
      copyScaled(readings.values, first - offset, rates, first, end, bitsPerUnit);
      filled = end;
    }
  }
  return { rates: rates.fill(NaN, filled), marks: {}, step: filled > 0 ? window : NaN };
}

function copyScaled(
  from: Float64Array,
  skip: number,
  to: Float64Array,
  first: number,
  end: number,
  scale: number
): void {
  for (let i = first; i < end; i++) {
    to[i] = from[skip + i - first] * scale;
  }
}
