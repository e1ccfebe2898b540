import { qualityOf } from '../engine/bill/quality';
import type { Usage } from '../engine/bill/usage';
import { BillingError, messageOrRethrow } from '../engine/errors';
import { groupBy } from '../engine/groupBy';
import type { BufferPool } from '../engine/metering/BufferPool';
import { type Task, withProgress } from '../engine/task';
import { gridOver, SECOND, slotsEndedBy, widen } from '../engine/time/grid';
import type { Account, Cycle } from './analysis';
import { type Caveat, worstFirst } from './caveat';
import { chooseAccounts, wantedAccounts } from './chooseAccounts';
import { meteringGridOf, usageOfPorts } from './cycleGrid';
import { dataCaveats } from './dataCaveats';
import type { Feed } from './feed';
import { billFlows } from './flows/billFlows';
import { gridBefore, type Job, periodsOf, slotsKey } from './job';
import { checkPorts } from './ports/checks';
import { portKeyOf } from './ports/duplicateSeries';
import { listPorts } from './ports/listing';
import { meterBefore } from './ports/lookBack';
import { type AccountPorts, meterPorts, withExpectedPorts } from './ports/meterPorts';
import { type SortedFeed, sortFeeds } from './sortedFeed';
import { termCaveats } from './termCaveats';
import type { Billing } from './terms';

export interface MeteredAccounts<Kept> {
  accounts: Kept[];
  /** Those that belong to no cycle. */
  caveats: Caveat[];
}

function feedFor(billing: Billing, feeds: SortedFeed[]): SortedFeed {
  const key = slotsKey(meteringGridOf(billing));
  return feeds.find(({ grid }) => slotsKey(grid) === key)!;
}

/** The days before an open cycle, for its projection. */
function* lookBack(
  job: Job,
  feed: SortedFeed,
  name: string,
  { ports }: AccountPorts,
  usage: Usage
): Task<Usage['before']> {
  const grid = gridBefore(usage.grid, job);
  if (!grid || usage.grid.edges || slotsKey(grid) !== slotsKey(feed.grid)) {
    return undefined;
  }
  const feeds = [feed.before ?? [], feed].flat().map((one) => ({ grid: one.grid, assigned: one.ports.seriesOf(name) }));
  const before = yield* meterBefore(ports, feeds, grid);
  return before && [...before, ...usage.ports.slice(ports.length)];
}

/** On a named source, an account with no reading in a cycle that has begun is billed like one with no series. */
function dropIfSilent(job: Job, found: AccountPorts, elapsed: number): AccountPorts {
  const isSilent = elapsed > 0 && found.ports.every(({ span }) => !span || span[0] >= elapsed);
  return isSilent && job.query.source.use !== undefined && !job.needs.portList ? { ...found, ports: [] } : found;
}

function* meterCycle(
  job: Job,
  feed: SortedFeed,
  name: string,
  billing: Billing,
  { isNewest, pool }: { isNewest: boolean; pool?: BufferPool }
): Task<{ cycle: Cycle; found: AccountPorts; flows: Account['flows'] }> {
  const { source, options } = job.query;
  const assigned = feed.ports.seriesOf(name);
  const grid = meteringGridOf(billing);
  const elapsed = slotsEndedBy(grid, job.now);
  const metered = yield* meterPorts(assigned, billing.contract, feed.directions, grid, pool);
  const found = isNewest ? dropIfSilent(job, metered, elapsed) : metered;
  const ports = withExpectedPorts(found.ports, billing.contract);
  const usage = usageOfPorts(billing, ports, job.now);
  const quality = qualityOf(usage);

  const onPorts = yield* checkPorts({
    ...found,
    // The checks compare series slot by slot, so they stay on the slots that were metered.
    usage: { ...usage, grid, elapsed, ports },
    options: source,
    account: name,
    fetched: feed.ports,
    all: feed.allPorts,
    isPrivate: wantedAccounts(job) !== undefined,
  });
  const onTerms = termCaveats(usage);
  const isEmptyExplained = onTerms.some(({ kind }) => kind === 'noTraffic' || kind === 'allExcluded');
  const isHandedOver = onPorts.some(({ kind }) => kind === 'handover');
  const onData = dataCaveats(usage, quality, { ...source, isHandedOver }).filter(
    ({ kind }) => kind !== 'empty' || !isEmptyExplained
  );
  const own = [...billing.caveats, ...onTerms, ...onPorts, ...onData].map((caveat) => ({ ...caveat, account: name }));
  const onSource = feed.caveats.filter(({ account }) => account === undefined || account === name);
  const billed = yield* billFlows(name, found.ports[0]?.pairs[0], usage, options, feed.counters);
  const caveats = worstFirst([...onSource, ...own, ...billed.caveats]);
  const before = yield* lookBack(job, feed, name, found, usage);
  // The first account also waits for this code to be compiled, so it pauses before its bill.
  yield 1;
  const cycle = { ...usage, before, unchargedBytes: billed.unchargedBytes, quality, caveats };
  return { cycle, found, flows: billed.flows };
}

/** A cycle's period again, in slots of the data's own step. */
function* meterFinely(job: Job, feed: SortedFeed, name: string, cycle: Cycle, pool?: BufferPool): Task<Usage> {
  const { period, quality } = cycle;
  const step = Math.max(SECOND, quality.step || cycle.grid.window);
  const grid = widen(gridOver(period, step), job.needs.margin);
  const contract = { ...cycle.contract, window: step / SECOND };
  const assigned = feed.ports.seriesOf(name);
  const { ports } = yield* meterPorts(assigned, contract, feed.directions, grid, pool);
  return {
    contract,
    period,
    grid,
    elapsed: slotsEndedBy(grid, job.now),
    ports: withExpectedPorts(ports, contract),
  };
}

function* meterAccount(
  job: Job,
  feeds: SortedFeed[],
  name: string,
  billings: Billing[],
  pool?: BufferPool
): Task<Account> {
  const { needs } = job;
  const [newest, ...older] = billings;
  const feed = feedFor(newest, feeds);
  const { cycle, found, flows } = yield* meterCycle(job, feed, name, newest, { isNewest: true, pool });
  const earlier: Cycle[] = [];
  for (const billing of older) {
    earlier.unshift((yield* meterCycle(job, feedFor(billing, feeds), name, billing, { isNewest: false, pool })).cycle);
  }
  return {
    name,
    cycle,
    earlier,
    fine: needs.finest ? yield* meterFinely(job, feed, name, cycle, pool) : undefined,
    flows: needs.flows ? flows : undefined,
    listedPorts: needs.portList ? listPorts(found, meteringGridOf(newest)) : undefined,
  };
}

/** The query's own contract and period, on the slots of the first feed if no account has those. */
function usualBilling(job: Job, feeds: SortedFeed[]): [Billing, SortedFeed] {
  const contract = job.terms.usual;
  const usual = { period: periodsOf(job, contract)[0], contract, caveats: [] };
  const billing = feedFor(usual, feeds) ? usual : job.terms.distinctBillings(job)[0];
  return [billing, feedFor(billing, feeds)];
}

/** Meters the ports that are on no bill, one at a time, and hands each to `keep` as an account with no name. */
export function* meterUnbilled<Kept>(
  job: Job,
  feeds: SortedFeed[],
  keep: (account: Account) => Kept,
  pool?: BufferPool
): Task<Kept[]> {
  const [billing, feed] = usualBilling(job, feeds);
  const grid = meteringGridOf(billing);
  const kept: Kept[] = [];
  for (const assigned of groupBy(feed.ports.unbilled, (one) => `${one.state} ${portKeyOf(one)}`).values()) {
    const found = yield* meterPorts(assigned, billing.contract, [], grid, pool);
    const usage = usageOfPorts(billing, [], job.now);
    const cycle = { ...usage, quality: qualityOf(usage), caveats: feed.caveats.filter(({ account }) => !account) };
    kept.push(keep({ name: '', cycle, earlier: [], listedPorts: listPorts(found, grid) }));
    pool?.releaseAll();
  }
  return kept;
}

/**
 * Meters each named account's traffic under its own contract, and hands it to `keep`. With a `pool`, each account's
 * slots overwrite the last one's. An account whose terms are in error gets a caveat in place of a bill.
 */
export function* meterChosen<Kept>(
  job: Job,
  feeds: SortedFeed[],
  names: readonly string[],
  keep: (account: Account) => Kept,
  pool?: BufferPool
): Task<MeteredAccounts<Kept>> {
  const accounts: Kept[] = [];
  const caveats: Caveat[] = [];
  for (const [i, name] of names.entries()) {
    let billings: Billing[];
    try {
      billings = job.terms.billingsOf(job, name);
    } catch (error) {
      const text = `Not billed. ${messageOrRethrow(error)}`;
      caveats.push({ kind: 'terms', level: 'unfit', account: name, text, unbilled: [name] });
      if (!job.needs.portList) {
        continue;
      }
      billings = [usualBilling(job, feeds)[0]];
    }
    const metering = meterAccount(job, feeds, name, billings, pool);
    accounts.push(keep(yield* withProgress(i / names.length, (i + 1) / names.length, metering)));
    pool?.releaseAll();
  }
  return { accounts, caveats };
}

/** Chooses a job's accounts and meters them. `feeds` answer `trafficRequestsOf(job)`, in the same order. */
export function* meterAccounts<Kept>(
  job: Job,
  feeds: Feed[],
  keep: (account: Account) => Kept,
  pool?: BufferPool
): Task<MeteredAccounts<Kept>> {
  const sorted = yield* withProgress(0, 0, sortFeeds(job, feeds));
  const chosen = chooseAccounts(
    job,
    sorted.map(({ allPorts }) => allPorts)
  );
  yield 0;
  const { accounts, caveats } = yield* meterChosen(job, sorted, chosen.names, keep, pool);
  const unbilled = job.needs.portList && !wantedAccounts(job) ? yield* meterUnbilled(job, sorted, keep, pool) : [];
  if (accounts.length + unbilled.length === 0) {
    throw new BillingError(caveats.map(({ account, text }) => `${account}: ${text}`)[0]);
  }
  return { accounts: [...accounts, ...unbilled], caveats: [...caveats, ...chosen.caveats] };
}
