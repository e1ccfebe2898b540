import { type Direction, DIRECTIONS } from '../engine/contract/contract';
import { BillingError } from '../engine/errors';
import { mapTasks, type Task } from '../engine/task';
import { type Grid, periodOf } from '../engine/time/grid';
import type { Caveat } from './caveat';
import type { Feed, FeedSeries, SeriesName, TrafficRequest } from './feed';
import { type Job, trafficRequestsOf } from './job';
import { PortMap, type PortOptions } from './ports/PortMap';

/** A feed whose series have been sorted into accounts. */
export interface SortedFeed<Series extends FeedSeries = FeedSeries> {
  grid: Grid;
  /** The series that were fetched. */
  ports: PortMap<Series>;
  /** All that the source has, fetched or not. */
  allPorts: PortMap<SeriesName>;
  /** The directions that the source has for any account. */
  directions: Direction[];
  caveats: Caveat[];
  counters?: SortedFeed;
  before?: { grid: Grid; ports: PortMap };
}

/** The map of some series under a job's rules, for the time of a grid. */
export const mapPorts = <Series extends SeriesName>(
  series: readonly Series[],
  job: Job,
  grid: Grid,
  options: PortOptions = job.query.source
): Task<PortMap<Series>> => PortMap.of(series, options, job.terms.usual.timeZone, periodOf(grid));

/** `allPorts` is the map of the feed's `series` and `unfetched` together, if the caller has made it already. */
export function* sortFeed<Series extends FeedSeries>(
  feed: Omit<Feed, 'series'> & { series: Series[] },
  job: Job,
  { grid, before }: Pick<TrafficRequest, 'grid' | 'before'>,
  allPorts?: PortMap<SeriesName>,
  options: PortOptions = job.query.source
): Task<SortedFeed<Series>> {
  const { series, unfetched = [], caveats, counters } = feed;
  if (options.rules?.length && series.some(({ flows }) => flows)) {
    throw new BillingError('Rules sort ports, and flow records have none. Remove the rules, and set Account label.');
  }
  const ports = yield* mapPorts(series, job, grid, options);
  const hasSide = (side: Direction) =>
    [series, unfetched].some((all) => all.some(({ direction }) => direction === side));
  return {
    grid,
    ports,
    allPorts:
      allPorts ?? (unfetched.length > 0 ? yield* mapPorts([...series, ...unfetched], job, grid, options) : ports),
    directions: DIRECTIONS.filter(hasSide),
    caveats,
    counters: counters && (yield* sortFeed(counters, job, { grid }, undefined, job.query.source.counters)),
    before: before && feed.before && { grid: before, ports: yield* mapPorts(feed.before.series, job, before, options) },
  };
}

/** Sorts the feeds that answer `trafficRequestsOf(job)`, in the same order. */
export const sortFeeds = (job: Job, feeds: Feed[]): Task<SortedFeed[]> =>
  mapTasks([...trafficRequestsOf(job).entries()], ([i, request]) => sortFeed(feeds[i], job, request));
