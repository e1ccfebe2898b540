import type { ScopedVars } from '@grafana/data';

import { BillingError, messageOrRethrow } from '../../engine/errors';
import { sum } from '../../engine/math/statistics';
import { meterPieces, type Piece, withMargin } from '../../engine/metering/pieces';
import {
  DAY,
  type Grid,
  HOUR,
  overlap,
  type Period,
  periodOf,
  phaseOf,
  slotsStartedBefore,
} from '../../engine/time/grid';
import { listOf } from '../../format/sentences';
import { formatPeriod } from '../../format/times';
import { averagingCaveats } from '../../frames/read/averaging';
import { labelColumnsOf } from '../../frames/read/columns';
import type { SeriesInfo } from '../../frames/read/readSeries';
import type { Source } from '../../model/source';
import type { Caveat } from '../../pipeline/caveat';
import type { Feed, FeedSeries, TrafficRequest } from '../../pipeline/feed';
import { mapAtMost } from './allOrAbort';
import { lengthOf } from './Chunker';
import { billedSlots, checkSlots } from './limits';
import { prepareQueries } from './prepareQueries';
import { QueryCache } from './QueryCache';
import { keyOfSeries, piecesBySeries, type ReadOptions, type Segment } from './segments';
import type { Selection } from './select/LabelIndex';
import type { Ranking } from './server/busiest';
import { KnownDialect } from './server/KnownDialect';
import { mayMeterOnServer } from './server/meterOnServer';
import type { TrafficCache } from './TrafficCache';
import { PARALLEL_REQUESTS, type UpstreamQuery } from './UpstreamQuery';

/** What a fetch needs of the request that it serves. */
export interface FetchContext {
  scopedVars: ScopedVars;
  /** Now, or the query's `asOf`. Nothing later is fetched. */
  now: number;
  cache: TrafficCache;
  signal: AbortSignal;
  onProgress: (progress: number) => void;
}

export interface FetchOptions {
  /** For each query, the series to fetch, or undefined if it has none at all. Without this, all are fetched. */
  selections?: Array<Selection[] | undefined>;
  /** Lets the server leave out the slots that a ranking does not look at. */
  ranking?: Ranking;
}

export interface FetchedSeries extends FeedSeries {
  id: string;
  /** Set if the server metered it: the most that a slot which was left out can be, in bit/s, or 0 if none was. */
  ceiling?: number;
}

export interface FetchedFeed extends Feed {
  series: FetchedSeries[];
}

const warning = (kind: string, text: string): Caveat => ({ kind, level: 'warning', text });

/** What the query itself does to the traffic. */
function queryCaveats({ plan, step }: UpstreamQuery, { values }: Source, { window }: Grid): Caveat[] {
  const averaging = values === 'counter' ? [] : averagingCaveats(plan.text, step, window);
  return [
    ...(plan.warnings ?? []).flatMap((text) => (text ? warning('query', text) : [])),
    ...(plan.note ? [{ kind: 'query', level: 'info' as const, text: plan.note }] : []),
    // A volume is not averaged unless the query shows it.
    ...averaging.filter(({ level }) => values === 'rate' || level !== 'info'),
  ];
}

/**
 * Nothing at all, with traffic before and after, is more likely the source's fault than a quiet network. Prometheus
 * has several paths, whose chunks differ, so there it takes a silence that the bill's coverage flags on every path.
 */
function silenceCaveats(segments: Segment[], { upstream, selector }: UpstreamQuery, grid: Grid): Caveat[] {
  const shortest = Math.max(HOUR, selector ? lengthOf(periodOf(grid)) / 20 : 0);
  const full = segments.filter(({ pieces }) => pieces.size > 0);
  const silences = full.slice(1).map(({ from }, i) => ({ from: full[i].to, to: from }));
  const periods = silences
    .filter((silence) => overlap(silence, periodOf(grid)) >= shortest)
    .map((period) => formatPeriod(period, 'UTC'));
  const text = `The source "${upstream.name}" returned nothing for ${listOf(periods)} (UTC), although it was asked twice. That is missing data, not a time without traffic.`;
  return periods.length > 0 ? [warning('silence', text)] : [];
}

/** A port that went just before the period, or came just after it, is not part of its bill. */
const reaches = (period: Period, pieces: Piece[]) =>
  pieces.some(
    ({ readings: { times, flaws }, middle }) =>
      (times[0] <= period.to && times[times.length - 1] >= period.from) ||
      flaws.length > 0 ||
      (middle && overlap(periodOf(middle.grid), period) > 0)
  );

function seriesOf(segments: Segment[], grid: Grid, keys?: ReadonlySet<string>): FetchedSeries[] {
  const ceilingOf = (info: SeriesInfo) => {
    const all = segments.flatMap(({ ceilings }) => ceilings?.get(info) ?? []);
    return all.length > 0 ? Math.max(...all) : undefined;
  };
  return [...piecesBySeries(segments)]
    .filter(([info, pieces]) => reaches(periodOf(grid), pieces) && (!keys || keys.has(keyOfSeries(info))))
    .map(([info, pieces]) => ({
      ...info,
      pieces,
      ceiling: ceilingOf(info),
      meter: (grid, pool) => meterPieces(pieces, info.spec, grid, pool),
    }));
}

/** How the answers to one of a source's queries are read. */
export function readerFor(
  source: Source,
  number: number,
  query: UpstreamQuery
): Pick<ReadOptions, 'reading' | 'origin'> {
  const { datasource, queries, step, fetch, ...reading } = source;
  const { text, stamp } = query.plan;
  const { direction } = queries[number];
  const isOneWay = direction !== undefined && queries.every((other) => other.direction === direction);
  const origin = { direction, text, stamp, isPart: query.isNarrowed, isOneWay };
  return { reading, origin };
}

/** All of a reader that bears on what is held. Rules sort the series later, so editing one fetches nothing again. */
export function readingKey({ reading, origin }: Pick<ReadOptions, 'reading' | 'origin'>): unknown {
  const { rules, portLabels, ...rest } = reading;
  return [rest, labelColumnsOf(reading), origin.direction, origin.isOneWay];
}

/** One fetch: a query of the source, perhaps narrowed to some series. */
interface Part {
  number: number;
  query: UpstreamQuery;
  keys?: ReadonlySet<string>;
}

function partsOf(queries: UpstreamQuery[], selections: FetchOptions['selections']): Part[] {
  return queries.flatMap((query, number): Part[] =>
    selections
      ? (selections[number] ?? []).map(({ keys, matchers }) => ({
          number,
          query: query.narrowed(matchers),
          keys: new Set(keys),
        }))
      : [{ number, query }]
  );
}

/** All the traffic that a source's queries return for a grid. It rejects, naming the cause, sooner than give a part. */
export async function fetchFeed(
  source: Source,
  want: TrafficRequest,
  context: FetchContext,
  { selections, ranking }: FetchOptions = {}
): Promise<FetchedFeed> {
  const { grid, finest } = want;
  const queries = await prepareQueries(source, want, context.scopedVars);
  if (slotsStartedBefore(grid, context.now + 1) === 0) {
    return { series: [], caveats: [] };
  }
  const margin = withMargin(grid);
  const span = { from: margin.from, to: Math.min(margin.to, context.now + 1) };
  const parts = partsOf(queries, selections);
  const states = new Map(parts.map((part) => [part, { progress: 0, series: 0 }]));
  const total = (key: 'progress' | 'series') => sum([...states.values()].map((state) => state[key]));

  async function fetchPart(part: Part, signal: AbortSignal) {
    const { number, query, keys } = part;
    const state = states.get(part)!;
    const reader = { ...readerFor(source, number, query), grid, finest };
    const onServer =
      source.fetch !== 'raw' && mayMeterOnServer(query, reader)
        ? { dialect: context.cache.entryFor(`dialect ${query.upstream.uid}`, KnownDialect), ranking }
        : undefined;
    const key = [
      query.key,
      readingKey(reader),
      onServer && [ranking],
      finest,
      grid.window,
      phaseOf(grid),
      Math.floor(span.from / DAY),
    ];
    const onSeries = (count: number) => {
      state.series = Math.max(state.series, count);
      checkSlots(total('series'), billedSlots(want));
    };
    const onProgress = (progress: number) => {
      state.progress = Math.max(state.progress, progress);
      context.onProgress(total('progress') / parts.length);
    };
    const segments = await context.cache
      .entryFor(JSON.stringify(key), QueryCache)
      .load({ query, reader, span, onServer, signal, onProgress, onSeries });
    // In an order that does not depend on which chunk came first.
    const series = seriesOf(segments, grid, keys).sort((a, b) => (a.id < b.id ? -1 : 1));
    onSeries(series.length);
    const onSilence = query.isNarrowed ? [] : silenceCaveats(segments, query, grid);
    return { number, series, caveats: [...segments.flatMap(({ caveats }) => caveats), ...onSilence] };
  }

  const fetched = await mapAtMost(PARALLEL_REQUESTS, parts, context.signal, fetchPart).finally(() =>
    context.cache.trim()
  );
  const series = fetched.flatMap((part) => part.series);
  const advice = queries.find(({ plan }) => plan.ifEmpty)?.plan.ifEmpty;
  if (series.length === 0 && advice && !selections) {
    throw new BillingError(`No data: the source returned no series. Check the query and the period. ${advice}`);
  }
  const isAnswered = (number: number) => (selections ? selections[number] : fetched[number].series.length > 0);
  // Where no query answered there are no others, and each account says that it has no traffic.
  const isEmpty = !queries.some((_, number) => isAnswered(number));
  const caveats = [
    ...queries.flatMap((query) => queryCaveats(query, source, grid)),
    ...fetched.flatMap((part) => part.caveats),
    ...queries.flatMap((_, number) =>
      isAnswered(number) || isEmpty
        ? []
        : warning('unanswered', `Query ${number + 1} returned no series, so the bill is from the others alone.`)
    ),
  ];
  return { series, caveats: [...new Map(caveats.map((caveat) => [caveat.text, caveat])).values()] };
}

/** A request's feed, with the days before an open cycle if the source can give them. Their failure costs the bill nothing. */
export async function withDaysBefore<Fetched extends Feed>(
  want: TrafficRequest,
  context: FetchContext,
  fetch: (want: TrafficRequest, context: FetchContext) => Fetched | Promise<Fetched>
): Promise<Fetched> {
  const feed = await fetch(want, context);
  try {
    const before = want.before && (await fetch({ grid: want.before, finest: false }, { ...context, onProgress() {} }));
    return { ...feed, before };
  } catch (error) {
    messageOrRethrow(error);
    return feed;
  }
}
