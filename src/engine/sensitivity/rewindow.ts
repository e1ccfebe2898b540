import type { Usage } from '../bill/usage';
import { DIRECTIONS } from '../contract/contract';
import { type Grid, slotStart, slotsEndedBy } from '../time/grid';
import type { Work } from '../work';

/** So many slots are summed or ranked in a few milliseconds. */
export const SLOTS_PER_STEP = 200_000;

/**
 * The same traffic on another grid, whose start and window must be multiples of the data's step.
 * Its rates lie in memory that the next call reuses.
 */
export type Rewindow = (grid: Grid) => Usage;

/** The sum of one series' known rates before each slot, and how many are unknown, from which any mean is two look-ups. */
class RunningSums {
  private readonly sums: Float64Array;
  private unknown?: Int32Array;
  private means = new Float64Array(0);

  constructor(private readonly rates: Float64Array) {
    this.sums = new Float64Array(rates.length + 1);
  }

  extend(first: number): void {
    const { rates, sums } = this;
    const end = Math.min(rates.length, first + SLOTS_PER_STEP);
    let { unknown } = this;
    for (let slot = first, total = sums[first]; slot < end; slot++) {
      const isGap = Number.isNaN(rates[slot]);
      if (isGap) {
        unknown ??= this.unknown = new Int32Array(sums.length);
      } else {
        total += rates[slot];
      }
      sums[slot + 1] = total;
      if (unknown) {
        unknown[slot + 1] = unknown[slot] + Number(isGap);
      }
    }
  }

  /** The means of `count` runs of `size` slots. As in metering, one is unknown if less than half of it is known. */
  meansOf(first: number, size: number, count: number): Float64Array {
    const { rates, sums, unknown } = this;
    if (size === 1 && first >= 0 && first + count <= rates.length) {
      return rates.subarray(first, first + count);
    }
    const means = (this.means = this.means.length < count ? new Float64Array(count) : this.means).subarray(0, count);
    const edge = (i: number) => Math.max(0, Math.min(rates.length, first + i * size));
    for (let i = 0, from = edge(0); i < count; i++) {
      const to = edge(i + 1);
      const known = to - from - (unknown ? unknown[to] - unknown[from] : 0);
      means[i] = known * 2 < size ? NaN : (sums[to] - sums[from]) / known;
      from = to;
    }
    return means;
  }
}

/** Prepares to lay traffic on any coarser grid, in time proportional to that grid's slots. */
export function* rewindowOf(fine: Usage): Work<Rewindow> {
  const { start, window: step } = fine.grid;
  const sums = new Map<Float64Array, RunningSums>();
  for (const { rates } of fine.ports.flatMap((port) => DIRECTIONS.flatMap((side) => port[side] ?? []))) {
    const running = new RunningSums(rates);
    sums.set(rates, running);
    for (let first = 0; first < rates.length; first += SLOTS_PER_STEP) {
      running.extend(first);
      yield 0;
    }
  }
  return (grid) => {
    const ports = fine.ports.map((port) => {
      const [inward, outward] = DIRECTIONS.map((side) => {
        const series = port[side];
        const rates =
          series &&
          sums
            .get(series.rates)!
            .meansOf(Math.round((grid.start - start) / step), Math.round(grid.window / step), grid.count);
        return rates && { rates, marks: {}, step };
      });
      return { name: port.name, in: inward, out: outward };
    });
    return { ...fine, grid, ports, elapsed: slotsEndedBy(grid, slotStart(fine.grid, fine.elapsed)) };
  };
}
