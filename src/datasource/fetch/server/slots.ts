// Turns what the server gives for a counter into slots, and joins those with its patches.
import { firstAtLeast } from '../../../engine/math/statistics';
import { rateOfRise } from '../../../engine/metering/counters';
import { markSlot, type Metered } from '../../../engine/metering/metered';
import { type Piece, reduceChunk } from '../../../engine/metering/pieces';
import { concatenate } from '../../../engine/metering/readings';
import { type Grid, gridOver, type Period, slotAt } from '../../../engine/time/grid';
import type { SeriesInfo } from '../../../frames/read/readSeries';
import type { FetchedPatch } from './regularRuns';

/** A counter whose slots between patches the server can give. */
export interface ProvenCounter {
  info: SeriesInfo;
  patches: FetchedPatch[];
  /** Each starts where a patch ends. */
  runs: Period[];
  scrape: number;
  /** False if it never changed or has no runs, so that there is nothing to ask the server. */
  needsSlots: boolean;
}

/** A counter that the server has metered. */
export interface ServerCounter {
  info: SeriesInfo;
  pieces: Piece[];
  /** The most that a slot which was left out can be, in bit/s, or 0 if none was. */
  ceiling: number;
}

/** Bit/s by which the server's arithmetic may differ from ours. */
const TOLERANCE = 0.5;

/** The most by which the server's rise can be off, as a share of the counter's reading. */
const ROUNDING_ERROR = 8 * Number.EPSILON;

/** The counter at a patch's last edge, from its raw samples. */
function interpolateEnd({ to, readings: { times, values } }: FetchedPatch): number {
  const next = firstAtLeast(times, to + 1);
  const share = (to - times[next - 1]) / (times[next] - times[next - 1]);
  return values[next - 1] + share * (values[next] - values[next - 1]);
}

/**
 * Turns the counter at each edge of a grid into its rise in each slot, in place. False if an edge of a run is missing,
 * or if the server's first edge of a run is not the one that the raw samples give.
 */
export function toRises(edges: Float64Array, grid: Grid, { info, patches, runs }: ProvenCounter): boolean {
  const tolerance = TOLERANCE / rateOfRise(1, grid.window, info.spec);
  return runs.every((run) => {
    const [first, end] = [slotAt(grid, run.from), slotAt(grid, run.to)];
    let isSound = Math.abs(edges[first] - interpolateEnd(patches.find(({ to }) => to === run.from)!)) <= tolerance;
    for (let slot = first; slot < end; slot++) {
      const rise = edges[slot + 1] - edges[slot];
      isSound &&= rise >= -tolerance;
      // A steady port must not seem to cross its commit by the server's rounding errors.
      const isWhole = Math.abs(rise - Math.round(rise)) <= edges[slot + 1] * ROUNDING_ERROR;
      edges[slot] = Math.max(0, isWhole ? Math.round(rise) : rise);
    }
    return isSound;
  });
}

function meterRun(rises: Float64Array, { info: { spec }, scrape }: ProvenCounter, window: number): Metered {
  const metered: Metered = { rates: rises, marks: {}, step: scrape };
  const { portSpeed = Infinity } = spec;
  for (let slot = 0; slot < rises.length; slot++) {
    rises[slot] = rateOfRise(rises[slot], window, spec);
    if (rises[slot] > portSpeed) {
      markSlot(metered, 'overSpeed', slot);
    }
  }
  return metered;
}

/** The pieces that raw chunks would have been reduced to. They take over `rises`, which are those of each slot of `grid`. */
function toPieces(counter: ProvenCounter, rises: Float64Array, grid: Grid): Piece[] {
  return counter.patches.flatMap(({ to, readings }): Piece[] => {
    const own = reduceChunk(readings, counter.info.spec, grid);
    const run = counter.runs.find(({ from }) => from === to);
    if (!run) {
      return readings.times.length + readings.flaws.length > 0 ? [own] : [];
    }
    const slots = rises.subarray(slotAt(grid, run.from), slotAt(grid, run.to));
    const middle = { grid: gridOver(run, grid.window), metered: meterRun(slots, counter, grid.window) };
    return own.middle ? [own, { readings: concatenate([]), middle }] : [{ ...own, middle }];
  });
}

/** Joins a counter's patches with its rise in each slot of a grid. `ceiling` is a rise too. */
export function withSlots(
  counter: ProvenCounter,
  grid: Grid,
  rises: Float64Array = new Float64Array(grid.count),
  ceiling = 0
): ServerCounter {
  const { info } = counter;
  return { info, pieces: toPieces(counter, rises, grid), ceiling: rateOfRise(ceiling, grid.window, info.spec) };
}
