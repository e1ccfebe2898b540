// Bills a fleet some accounts at a time, so that memory and the load on the source do not grow with the fleet.
import { Mutex } from 'async-mutex';

import { BillingError } from '../engine/errors';
import { groupBy } from '../engine/groupBy';
import { BufferPool } from '../engine/metering/BufferPool';
import { mapEach, mapTasks, type Task } from '../engine/task';
import { byName } from '../format/names';
import { chooseAccounts, wantedAccounts } from '../pipeline/chooseAccounts';
import type { TrafficRequest } from '../pipeline/feed';
import type { Job } from '../pipeline/job';
import { meterChosen, type MeteredAccounts, meterUnbilled } from '../pipeline/meterAccounts';
import type { PortMap } from '../pipeline/ports/PortMap';
import { keepAccount, type KeptAccount } from '../pipeline/run/runJob';
import { inSlices } from '../pipeline/run/slices';
import { mapPorts, type SortedFeed, sortFeed } from '../pipeline/sortedFeed';
import { mapAtMost } from './fetch/allOrAbort';
import { type FetchContext, type FetchedSeries, fetchFeed, withDaysBefore } from './fetch/fetchFeed';
import { billedSlots, checkBatchedSlots, checkSlots, fitsInMemory } from './fetch/limits';
import type { ListedSeries, Listing } from './fetch/select/listSeries';
import type { Ranking } from './fetch/server/busiest';
import { TrafficCache } from './fetch/TrafficCache';
import { countPaths, type PathCounts } from './paths';
import { isRankingExact, mayRankOnServer, rankingOf } from './serverRanking';

/** The series in one batch, which hold some 35 MB of samples for a month at five minutes. */
const SERIES_PER_BATCH = 250;

/** Series times slots in one batch, which makes it smaller for a longer period or a shorter window. */
const SLOTS_PER_BATCH = SERIES_PER_BATCH * 31 * 288;

/** The server ranks the next batch while this one is billed. The page's limit on requests holds for both together. */
const RANKED_AT_ONCE = 2;

const seriesIn = (feeds: Array<SortedFeed<FetchedSeries>>): FetchedSeries[] =>
  feeds.flatMap(({ ports }) => ports.series);

/** Cuts a list into runs whose weights add up to `most` at most, but for an item that is heavier alone. */
function cut<Item>(items: readonly Item[], weightOf: (item: Item) => number, most: number): Item[][] {
  const runs: Item[][] = [];
  let weight = Infinity;
  for (const item of items) {
    weight += weightOf(item);
    if (weight > most) {
      runs.push([]);
      weight = weightOf(item);
    }
    runs[runs.length - 1].push(item);
  }
  return runs;
}

/** Fetches and meters the accounts of one job, whose source's series have been listed. */
export class Batches {
  /** How many series took each path. */
  readonly paths: PathCounts = { raw: 0, metered: 0, ranked: 0 };
  /** Whether any projection was made from a summary of its traffic. */
  usedSummaries = false;
  private maps: Array<PortMap<ListedSeries>> = [];
  /** The series that each account needs. */
  private readonly needed = new Map<string, ListedSeries[]>();
  private readonly seriesPerBatch: number;
  private readonly metered: MeteredAccounts<KeptAccount> = { accounts: [], caveats: [] };
  private readonly pool?: BufferPool;
  private readonly series = { done: 0, all: 0 };

  constructor(
    private readonly job: Job,
    private readonly wants: TrafficRequest[],
    private readonly listing: Listing,
    private readonly context: FetchContext
  ) {
    const slots = wants.reduce((total, { grid }) => total + grid.count, 0);
    this.seriesPerBatch = Math.min(SERIES_PER_BATCH, Math.ceil(SLOTS_PER_BATCH / slots));
    this.pool = job.analysis.keep && new BufferPool();
  }

  async meterAll(): Promise<MeteredAccounts<KeptAccount>> {
    const { job, wants, metered } = this;
    const { names, caveats } = await this.run(this.chooseAccounts());
    const unbilled = job.needs.portList && !wantedAccounts(job) ? this.maps[0].unbilled : [];
    this.series.all = this.seriesFor(names).length + unbilled.length;
    // An analysis that keeps nothing less than the slots holds those of every batch.
    wants.forEach((want) => (job.analysis.keep ? checkBatchedSlots : checkSlots)(this.series.all, billedSlots(want)));

    const others = mayRankOnServer(job, wants, names.length) ? await this.rankOnServer(names) : names;
    for (const batch of this.batchesOf(others)) {
      const feeds = await this.fetch(this.seriesFor(batch));
      await this.meter(batch, feeds, seriesIn(feeds));
    }
    metered.accounts.sort((a, b) => byName(a.name, b.name));
    metered.caveats.sort((a, b) => byName(a.account!, b.account!));

    const ports = [...groupBy(unbilled, ({ identity }) => identity.key).values()];
    for (const batch of cut(ports, ({ length }) => length, this.seriesPerBatch)) {
      const feeds = await this.fetch(batch.flat().map((assigned) => assigned.series));
      const metering = meterUnbilled(job, feeds, (account) => keepAccount(job, account), this.pool);
      metered.accounts.push(...(await this.run(metering)));
      this.count(seriesIn(feeds));
    }
    if (metered.accounts.length === 0) {
      throw new BillingError(metered.caveats.map(({ account, text }) => `${account}: ${text}`)[0]);
    }
    return { accounts: metered.accounts, caveats: [...metered.caveats, ...caveats] };
  }

  private run<Result>(work: Task<Result>): Promise<Result> {
    return inSlices(work, { signal: this.context.signal });
  }

  /** Sorts the listed series into accounts, and finds those that each chosen account needs. */
  private *chooseAccounts() {
    const { job, wants, listing } = this;
    this.maps = yield* mapTasks(wants, ({ grid }) => mapPorts(listing.series, job, grid));
    const chosen = chooseAccounts(job, this.maps);
    yield* mapEach(chosen.names, (name) =>
      this.needed.set(name, [...new Set(this.maps.flatMap((map) => map.seriesFor([name])))])
    );
    return chosen;
  }

  /** Bills the accounts that can be billed from their busiest slots, and gives the names of the others. */
  private async rankOnServer(names: string[]): Promise<string[]> {
    const { job, wants, maps } = this;
    const rankings = await this.run(
      mapEach(names, (name) => ({ name, ranking: rankingOf(job, wants[0], maps[0], name) }))
    );
    const batches = [...groupBy(rankings, ({ ranking }) => JSON.stringify(ranking)).values()].flatMap((alike) => {
      const [{ ranking }] = alike;
      return ranking ? this.batchesOf(alike.map(({ name }) => name)).map((batch) => ({ batch, ranking })) : [];
    });
    const billed = new Set<string>();
    const [oneAtATime, usingPool] = [new Mutex(), new Mutex()];
    const bill = async ({ batch, ranking }: (typeof batches)[number], signal: AbortSignal) => {
      const feeds = await this.fetch(this.seriesFor(batch), ranking, signal);
      const [{ ports }] = feeds;
      const verdicts = await this.run(mapEach(batch, (name) => isRankingExact(job, name, ports.seriesFor([name]))));
      const exact = batch.filter((_, i) => verdicts[i]);
      await usingPool.runExclusive(() => this.meter(exact, feeds, ports.seriesFor(exact)));
      exact.forEach((name) => billed.add(name));
    };
    // Where the series turn out to be fetched raw, a second batch would only double the memory.
    await mapAtMost(RANKED_AT_ONCE, batches, this.context.signal, (one, signal) =>
      this.paths.raw > this.paths.ranked ? oneAtATime.runExclusive(() => bill(one, signal)) : bill(one, signal)
    );
    return names.filter((name) => !billed.has(name));
  }

  private seriesFor(accounts: string[]): ListedSeries[] {
    return [...new Set(accounts.flatMap((account) => this.needed.get(account)!))];
  }

  /** The accounts of one device go together, since its ports miss the same scrapes and can share requests for those. */
  private batchesOf(accounts: string[]): string[][] {
    const byDevice = groupBy(accounts, (account) => this.maps[0].seriesOf(account)[0]?.identity.device);
    return cut([...byDevice.values()].flat(), (account) => this.needed.get(account)!.length, this.seriesPerBatch);
  }

  private async fetch(listed: ListedSeries[], ranking?: Ranking, signal = this.context.signal) {
    const { job, wants, listing, context } = this;
    const selections = listing.select(listed);
    // A fleet that does not fit would only push everything else out of the cache.
    const cache = wants.every(({ grid }) => fitsInMemory(this.series.all, grid)) ? context.cache : new TrafficCache();
    const feeds: Array<SortedFeed<FetchedSeries>> = [];
    for (const [i, want] of wants.entries()) {
      const onProgress = (progress: number) =>
        context.onProgress(
          Math.min(1, (this.series.done + (listed.length * (i + progress)) / wants.length) / this.series.all)
        );
      const feed = await withDaysBefore(want, { ...context, cache, signal, onProgress }, (request, own) =>
        fetchFeed(job.query.source, request, own, { selections, ranking })
      );
      feeds.push(await this.run(sortFeed({ ...feed, unfetched: listing.series }, job, want, this.maps[i])));
      this.usedSummaries ||=
        !!ranking?.withMeans && countPaths([...feed.series, ...(feed.before?.series ?? [])]).ranked > 0;
    }
    return feeds;
  }

  private async meter(accounts: string[], feeds: SortedFeed[], series: FetchedSeries[]): Promise<void> {
    const { job, pool, metered } = this;
    const metering = meterChosen(job, feeds, accounts, (account) => keepAccount(job, account), pool);
    const batch = await this.run(metering);
    metered.accounts.push(...batch.accounts);
    metered.caveats.push(...batch.caveats);
    this.count(series);
  }

  private count(series: FetchedSeries[]): void {
    countPaths(series, this.paths);
    this.series.done += series.length / this.wants.length;
  }
}
