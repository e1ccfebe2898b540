// The metered path: the server gives each counter at every slot's edge.
import { mapEach } from '../../../engine/task';
import { periodOf } from '../../../engine/time/grid';
import { inSlices, type TaskControl } from '../../../pipeline/run/slices';
import { mapAtMost } from '../allOrAbort';
import { PARALLEL_REQUESTS } from '../UpstreamQuery';
import { askOver, layOnGrid } from './ask';
import type { CounterSet } from './CounterSet';
import { counterAtEdge } from './expressions';
import { proveCounters } from './proveCounters';
import { type ServerCounter, toRises, withSlots } from './slots';

/** The edges in one answer, which is then some 5 MB of JSON. */
const POINTS_PER_ANSWER = 150_000;

/** Meters counters that are scraped at one interval. Those that cannot be shown to be exact are left out. */
export async function meterCounters(
  set: CounterSet,
  keys: string[],
  scrape: number,
  { signal, onProgress }: Required<TaskControl>
): Promise<ServerCounter[]> {
  const { grid } = set;
  const proven = await proveCounters(set, keys, scrape, signal);
  onProgress(0.5);
  const moving = [...proven].flatMap(([key, { needsSlots }]) => (needsSlots ? key : []));
  const edges = new Map(moving.map((key) => [key, new Float64Array(grid.count + 1).fill(NaN)]));
  await mapAtMost(PARALLEL_REQUESTS, set.partsOf(moving), signal, (part, signal) =>
    askOver(part.query, counterAtEdge(set.countersOf(part, scrape)), periodOf(grid), {
      step: grid.window,
      most: Math.ceil(POINTS_PER_ANSWER / part.keys.size),
      signal,
      onRows: (rows) => part.keys.has(rows.key) && layOnGrid(rows, grid, edges.get(rows.key)!),
    })
  );
  const metering = mapEach([...proven], ([key, counter]) => {
    const own = edges.get(key);
    return !own || toRises(own, grid, counter) ? withSlots(counter, grid, own) : [];
  });
  return (await inSlices(metering, { signal })).flat();
}
