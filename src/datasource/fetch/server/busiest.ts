// The ranked path: the server gives each counter's busiest slots, and for a projection its hourly means too.
import { fillFromMean } from '../../../engine/projection/summary';
import { mapEach } from '../../../engine/task';
import { type Grid, HOUR, periodOf, SECOND, slotAt } from '../../../engine/time/grid';
import { inSlices, type TaskControl } from '../../../pipeline/run/slices';
import { allOrAbort } from '../allOrAbort';
import { askAt, askOver, layOnGrid, type Rows } from './ask';
import type { CounterSet, Part } from './CounterSet';
import { busiestSlots, meanRate } from './expressions';
import { proveCounters } from './proveCounters';
import { type ProvenCounter, type ServerCounter, withSlots } from './slots';

/** What some bills read of each series. */
export interface Ranking {
  /** How many of its highest slots. */
  busiest: number;
  /** Whether a projection needs an estimate of the others. */
  withMeans: boolean;
}

/** Where the busiest slots are a larger share than this, every edge comes about as quickly. */
const LARGEST_SHARE = 0.3;

export const isWorthRanking = ({ busiest }: Ranking, { count }: Grid): boolean => busiest <= LARGEST_SHARE * count;

/** The whole slots in an hour, over which a mean is taken. */
const slotsPerMean = ({ window }: Grid) => Math.max(1, Math.round(HOUR / window));

/** The rises of a counter's slots, and the most that one which was not listed can be. Infinity if none was listed. */
function risesOf(grid: Grid, busiest?: Rows, means?: Rows): { rises: Float64Array; ceiling: number } {
  const byEnd = new Float64Array(grid.count + 1);
  const isListed = busiest?.times.every((time) => time % grid.window === 0);
  let ceiling = Infinity;
  if (busiest && isListed) {
    layOnGrid(busiest, grid, byEnd);
    // The rises were rounded.
    ceiling = busiest.values.reduce((a, b) => Math.min(a, b)) + 0.5;
  }
  const rises = byEnd.subarray(1);
  means?.times.forEach((time, row) => {
    const end = slotAt(grid, time);
    const slots = rises.subarray(Math.max(0, end - slotsPerMean(grid)), Math.max(0, end));
    fillFromMean(slots, (means.values[row] * grid.window) / SECOND, ceiling);
  });
  return { rises, ceiling };
}

/** Ranks counters that are scraped at one interval. Those that cannot be shown to be exact are left out. */
export async function rankCounters(
  set: CounterSet,
  keys: string[],
  scrape: number,
  { busiest, withMeans }: Ranking,
  { signal, onProgress }: Required<TaskControl>
): Promise<ServerCounter[]> {
  const { grid } = set;
  const period = periodOf(grid);
  const [lists, means] = [new Map<string, Rows>(), new Map<string, Rows>()];
  let proven = new Map<string, ProvenCounter>();

  const askForBusiest = (part: Part) => async (signal: AbortSignal) => {
    const expr = busiestSlots(set.countersOf(part, scrape), period, 1 - busiest / grid.count);
    (await askAt(part.query, expr, period.to, signal)).forEach((rows) => lists.set(rows.key, rows));
  };
  const askForMeans = (part: Part) => (signal: AbortSignal) => {
    const step = slotsPerMean(grid) * grid.window;
    const onRows = (rows: Rows) => means.set(rows.key, rows);
    return askOver(part.query, meanRate(set.countersOf(part, scrape), step), period, { step, signal, onRows });
  };
  const prove = async (signal: AbortSignal) => {
    proven = await proveCounters(set, keys, scrape, signal);
    onProgress(0.7);
  };
  // The ranking is the longest query, so the server works on it while the counters are being proved.
  const parts = set.partsOf(keys.filter((key) => set.changesOf(key) > 0));
  await allOrAbort([...parts.map(askForBusiest), prove, ...(withMeans ? parts.map(askForMeans) : [])], signal);

  const metering = mapEach([...proven], ([key, counter]) => {
    const { rises, ceiling } = counter.needsSlots ? risesOf(grid, lists.get(key), means.get(key)) : {};
    return withSlots(counter, grid, rises, ceiling);
  });
  return inSlices(metering, { signal });
}
