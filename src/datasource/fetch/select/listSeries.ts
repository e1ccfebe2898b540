// Finds which series a source has before their traffic is fetched, so that each account's can be asked for alone.
import type { Labels } from '@grafana/data';

import { mapEach, runToEnd, type Task } from '../../../engine/task';
import { type Period, periodOf } from '../../../engine/time/grid';
import type { SeriesInfo } from '../../../frames/read/readSeries';
import { wantedAccounts } from '../../../pipeline/chooseAccounts';
import type { TrafficRequest } from '../../../pipeline/feed';
import type { Job } from '../../../pipeline/job';
import { inSlices } from '../../../pipeline/run/slices';
import { mapPorts } from '../../../pipeline/sortedFeed';
import { allOrAbort } from '../allOrAbort';
import { SourceFailure } from '../failure';
import { type FetchContext, readerFor, readingKey } from '../fetchFeed';
import { prepareQueries } from '../prepareQueries';
import { keyOfSeries, serverLabelsOf } from '../segments';
import type { UpstreamQuery } from '../UpstreamQuery';
import { matchersForAccount, matchersForPorts } from './accountMatchers';
import { LabelIndex, type Selection } from './LabelIndex';
import type { Matcher } from './selector';
import { SeriesList } from './SeriesList';

export interface ListedSeries extends SeriesInfo {
  /** Which of the source's queries returns it, from 0. */
  queryNumber: number;
  /** Its `labelKey`. */
  key: string;
}

/** For more accounts than this, one list of the whole fleet is quicker, and the next query can use it again. */
const MOST_ACCOUNTS_MATCHED = 3;

/** The series in one request. It bounds the server's memory, and the size of an answer. */
const SERIES_PER_REQUEST = 250;

/** The series that a source returns: all of them, or all that bear on the accounts that a query names. */
export class Listing {
  /** There is an index for each of the source's queries. */
  constructor(
    readonly series: ListedSeries[],
    private readonly indexes: LabelIndex[]
  ) {}

  /** For each query, how to ask it for those of these series that it returns. Undefined if it returns none at all. */
  select(series: readonly ListedSeries[]): Array<Selection[] | undefined> {
    return this.indexes.map((index, number) => {
      const keys = series.flatMap(({ queryNumber, key }) => (queryNumber === number ? key : []));
      return index.size > 0 ? index.select([...new Set(keys)], SERIES_PER_REQUEST) : undefined;
    });
  }
}

function* toListing(series: ListedSeries[], queries: UpstreamQuery[], isWhole: boolean): Task<Listing> {
  const labels = queries.map(() => new Map<string, Labels>());
  yield* mapEach(series, (one) => labels[one.queryNumber].set(one.key, serverLabelsOf(one)));
  return new Listing(series, yield* mapEach(labels, (own) => new LabelIndex(own, isWhole)));
}

/** The series of each query that any set of matchers finds. */
async function find(
  job: Job,
  queries: UpstreamQuery[],
  sets: Matcher[][],
  period: Period,
  { cache, signal }: FetchContext
): Promise<ListedSeries[]> {
  const lists = queries.flatMap((whole, queryNumber) =>
    sets.map((matchers) => async (signal: AbortSignal) => {
      const query = whole.narrowed(matchers);
      const reader = readerFor(job.query.source, queryNumber, query);
      const key = JSON.stringify(['series', query.key, readingKey(reader), period.from]);
      const found = await cache.entryFor(key, SeriesList).load({ query, reader, period, signal });
      return inSlices(
        mapEach(found, (info) => ({ ...info, queryNumber, key: keyOfSeries(info) })),
        { signal }
      );
    })
  );
  return (await allOrAbort(lists, signal)).flat();
}

const distinct = (series: ListedSeries[]) => [
  ...new Map(series.map((one) => [`${one.queryNumber} ${one.id}`, one])).values(),
];

/** The series of a few accounts, of those spelt like them, and of the same ports. Undefined if matchers find none. */
async function findForAccounts(
  job: Job,
  wants: TrafficRequest[],
  list: (sets: Matcher[][]) => Promise<ListedSeries[]>
) {
  const { source } = job.query;
  const accounts = wantedAccounts(job) ?? [];
  const sets = accounts.map((account) => matchersForAccount(account, source));
  if (accounts.length === 0 || accounts.length > MOST_ACCOUNTS_MATCHED || !sets.every((set) => set !== undefined)) {
    return undefined;
  }
  const named = distinct(await list(sets.flat()));
  const own = wants.flatMap(({ grid }) => runToEnd(mapPorts(named, job, grid)).seriesFor(accounts));
  return own.length > 0 ? distinct([...named, ...(await list(matchersForPorts(own, source)))]) : undefined;
}

/**
 * Lists the series of a job's source. Undefined if they cannot be asked for apart, or are all one account, or if the
 * source gives no list: the queries are then sent as they are written.
 */
export async function listSeries(
  job: Job,
  wants: TrafficRequest[],
  context: FetchContext
): Promise<Listing | undefined> {
  const { source } = job.query;
  const periods = wants.map(({ grid }) => periodOf(grid));
  const from = Math.min(...periods.map((period) => period.from));
  const period = { from, to: Math.min(context.now, Math.max(...periods.map(({ to }) => to))) };
  const hasAccounts = source.accountLabel !== undefined || Boolean(source.rules?.length);
  // The limit on readings that are kept whole counts those of one fetch, which batches would get around.
  const keepsFleetWhole = job.needs.finest && !job.needs.mostAccounts && !wantedAccounts(job);
  if (source.demo || source.values === 'flows' || !hasAccounts || keepsFleetWhole || period.to <= from) {
    return undefined;
  }
  const queries = await prepareQueries(source, wants[0], context.scopedVars);
  if (!queries.every(({ selector }) => selector)) {
    return undefined;
  }
  const list = (sets: Matcher[][]) => find(job, queries, sets, period, context);
  try {
    const ofAccounts = await findForAccounts(job, wants, list);
    const series = ofAccounts ?? (await list([[]]));
    return series.length > 0
      ? await inSlices(toListing(series, queries, !ofAccounts), { signal: context.signal })
      : undefined;
  } catch (error) {
    // If the failure lasts, the fetch will meet it too, and explain it.
    if (error instanceof SourceFailure) {
      return undefined;
    }
    throw error;
  }
}
