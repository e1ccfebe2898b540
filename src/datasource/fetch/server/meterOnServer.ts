// Meters the counters of one query over one period, with the server giving the slots that are provably exact.
import { messageOrRethrow } from '../../../engine/errors';
import { groupBy } from '../../../engine/groupBy';
import type { Piece } from '../../../engine/metering/pieces';
import { DAY, HOUR, type Period, phaseOf } from '../../../engine/time/grid';
import type { SeriesInfo } from '../../../frames/read/readSeries';
import { lengthOf } from '../Chunker';
import { bytesOf, keyOfSeries, type ReadOptions, type Segment } from '../segments';
import { selectorText } from '../select/selector';
import type { UpstreamQuery } from '../UpstreamQuery';
import { askAt } from './ask';
import { isWorthRanking, rankCounters, type Ranking } from './busiest';
import { CounterSet, type CounterSource } from './CounterSet';
import { meterCounters } from './edges';
import { changeCount } from './expressions';
import { holeAmong } from './hole';
import type { KnownDialect } from './KnownDialect';
import { guessIntervals } from './scrapeIntervals';

export interface ServerOptions {
  dialect: KnownDialect;
  /** Set to fetch only the slots that a ranking looks at. */
  ranking?: Ranking;
}

export interface ServerRequest extends ServerOptions, CounterSource {
  /** The newest raw samples, which show the scrape intervals. */
  recent: Segment[];
  signal: AbortSignal;
  onProgress: (progress: number) => void;
  /** Told how many series there are. It throws to stop the fetch. */
  onSeries: (count: number) => void;
}

/** A shorter period is fetched raw in fewer requests. */
const SHORTEST_PERIOD = 12 * HOUR;

/** Some queries read a whole period at once, so it is no longer than a cycle with room to spare. */
const LONGEST_PERIOD = 40 * DAY;

/** Whether a query is a bare counter whose slots lie where a server lays its steps. */
export const mayMeterOnServer = ({ plan, selector }: UpstreamQuery, { reading, finest, grid }: ReadOptions): boolean =>
  Boolean(plan.isRaw && selector) &&
  reading.values === 'counter' &&
  reading.counterBits !== 32 &&
  !finest &&
  phaseOf(grid) === 0;

/** Cuts a period into about equal parts for `meterOnServer`, on whole hours. */
export function cutForServer(period: Period): Period[] {
  const count = Math.ceil(lengthOf(period) / LONGEST_PERIOD);
  const borders = Array.from(
    { length: count - 1 },
    (_, i) => Math.round((period.from + ((i + 1) * lengthOf(period)) / count) / HOUR) * HOUR
  );
  return [period.from, ...borders].map((from, i) => ({ from, to: borders[i] ?? period.to }));
}

/** Meters the counters of each scrape interval on the server, and fetches raw those that are left over. */
async function meterSet(
  set: CounterSet,
  intervalOf: (key: string) => number,
  { period, reader, ranking, signal, onProgress }: ServerRequest
): Promise<Segment> {
  const pieces = new Map<SeriesInfo, Piece[]>();
  const ceilings = new Map<SeriesInfo, number>();
  const groups = [...groupBy(set.keys, intervalOf)].filter(([scrape]) => scrape > 0);
  for (const [i, [scrape, keys]] of groups.entries()) {
    const control = { signal, onProgress: (progress: number) => onProgress((i + progress) / groups.length) };
    // A server may refuse a ranking, which is its largest query, and still give the edges.
    const ranked =
      ranking && isWorthRanking(ranking, set.grid)
        ? await rankCounters(set, keys, scrape, ranking, control).catch((error) => void messageOrRethrow(error))
        : undefined;
    for (const counter of ranked ?? (await meterCounters(set, keys, scrape, control))) {
      pieces.set(counter.info, counter.pieces);
      ceilings.set(counter.info, counter.ceiling);
    }
  }
  const metered = new Set([...pieces.keys()].map(keyOfSeries));
  for (const part of set.partsOf(set.keys.filter((key) => !metered.has(key)))) {
    (await set.fetchRaw(part, period, reader, signal)).forEach((own, info) => pieces.set(info, own));
  }
  const [caveats, hole] = [[...set.caveats.values()], holeAmong(pieces, set.grid)];
  return { ...period, pieces, ceilings, caveats, hole, fetchedAt: Date.now(), bytes: bytesOf(pieces) };
}

/**
 * A segment like the one that a period's raw samples give, for a fraction of the bytes. Undefined if the server cannot
 * help, or fails: the raw samples then decide.
 */
export async function meterOnServer(request: ServerRequest): Promise<Segment | undefined> {
  const { query, reader, period, recent, signal } = request;
  const intervals = guessIntervals(recent, reader.grid.window);
  if (!intervals.isAnyFit || lengthOf(period) < SHORTEST_PERIOD) {
    return undefined;
  }
  try {
    const dialect = await request.dialect.load(query, period.to, signal);
    if (!dialect) {
      return undefined;
    }
    const rows = await askAt(query, changeCount(selectorText(query.selector!), dialect, period), period.to, signal);
    const changes = new Map(rows.map((one) => [one.key, one]));
    request.onSeries(changes.size);
    const isUsable = rows.length > 0 && changes.size === rows.length;
    return isUsable ? await meterSet(new CounterSet(request, dialect, changes), intervals.of, request) : undefined;
  } catch (error) {
    messageOrRethrow(error);
    return undefined;
  }
}
