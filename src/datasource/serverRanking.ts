// Ranking on the server fetches only each series' busiest slots. This decides for which accounts to try that, and
// proves afterwards that the slots left out could not have moved the bill.
import { type Side, totalOf } from '../engine/bill/combine';
import { forgivenOf } from '../engine/bill/rank';
import { type Port, samplesOf } from '../engine/bill/usage';
import { type Contract, isRankMethod, servicePeriod } from '../engine/contract/contract';
import { undefinedIfInvalid } from '../engine/errors';
import { countAbove, countKnown, highest } from '../engine/math/statistics';
import { FASTEST_PORT, peakOf } from '../engine/metering/plausibility';
import { areIdentical } from '../engine/ports/compare';
import { overlap, periodOf } from '../engine/time/grid';
import { meteringGridOf, usageOfPorts } from '../pipeline/cycleGrid';
import type { SeriesName, TrafficRequest } from '../pipeline/feed';
import type { Job } from '../pipeline/job';
import type { PortMap } from '../pipeline/ports/PortMap';
import { lengthOf } from './fetch/Chunker';
import type { FetchedSeries } from './fetch/fetchFeed';
import type { Ranking } from './fetch/server/busiest';

/** Fewer accounts than this load quickly with all their slots, which other panels can then use too. */
const FEWEST_ACCOUNTS = 20;

/** Below this percentile the busiest slots are too large a share to save much. */
const LOWEST_PERCENTILE = 80;

/** The threshold is estimated over the whole request, so the cycle must be nearly all of it. */
const LEAST_SHARE = 0.95;

/** Whether a job is for a fleet's bills from counters, and needs nothing else of the traffic. */
export const mayRankOnServer = ({ query: { analysis, source } }: Job, wants: TrafficRequest[], accounts: number) =>
  analysis === 'bill' &&
  source.values === 'counter' &&
  (source.fetch ?? 'auto') === 'auto' &&
  wants.length === 1 &&
  accounts >= FEWEST_ACCOUNTS;

/** How many of the highest of `count` samples a figure may read. Of those that are not forgiven, `continuous` reads two. */
const busiestRead = ({ method, percentile }: Contract, count: number) => forgivenOf(method, count, percentile)! + 2;

/** What an account's bill reads of each series, if the bill and its checks can do without the other slots. */
export function rankingOf(
  job: Job,
  { grid }: TrafficRequest,
  ports: PortMap<SeriesName>,
  account: string
): Ranking | undefined {
  const [billing] = undefinedIfInvalid(() => job.terms.billingsOf(job, account)) ?? [];
  if (!billing || !ports.isSimple(account)) {
    return undefined;
  }
  const { period, contract } = billing;
  const isWholeCycle =
    overlap(servicePeriod(contract, period), periodOf(grid)) === lengthOf(period) &&
    lengthOf(period) >= LEAST_SHARE * lengthOf(periodOf(grid));
  const readsBusiestOnly =
    isRankMethod(contract.method) &&
    contract.percentile >= LOWEST_PERCENTILE &&
    contract.direction !== 'sum' &&
    contract.price?.kind !== 'volume' &&
    contract.idleDays !== 'skip' &&
    !(contract.services || contract.serviceBreaks || contract.transition);
  return isWholeCycle && readsBusiestOnly
    ? { busiest: busiestRead(contract, grid.count), withMeans: period.to > job.now }
    : undefined;
}

/**
 * Whether an account's bill is the same whatever the slots that were left out hold. It is so if each series has as many
 * samples above its ceiling as the figure reads, or while the cycle is open, as its floor and its burst time read.
 */
export function isRankingExact(job: Job, account: string, series: FetchedSeries[]): boolean {
  const ceilings = series.map(({ ceiling = 0 }) => ceiling);
  if (ceilings.every((ceiling) => ceiling === 0)) {
    return true;
  }
  const [billing] = job.terms.billingsOf(job, account);
  const port: Port = { name: account };
  for (const { direction, ceiling = 0, spec, meter } of series) {
    const metered = meter(meteringGridOf(billing));
    // The checks of speed read every slot above their limits.
    if (!direction || ceiling > (spec?.portSpeed ?? FASTEST_PORT) || peakOf(metered.rates) > FASTEST_PORT) {
      return false;
    }
    port[direction] = metered;
  }
  const usage = usageOfPorts(billing, [port], job.now);
  const samplesIn = (side: Side) => samplesOf(totalOf(usage.ports, side)!, usage);
  const needed = busiestRead(billing.contract, countKnown(samplesIn('max')) + usage.grid.count - usage.elapsed);
  const hasEnough = ({ direction, ceiling }: FetchedSeries) =>
    !ceiling || countAbove(samplesIn(direction!), ceiling) >= needed;
  // Only every slot can show that one direction was read twice.
  const mayBeMirrored = port.in && port.out && areIdentical(port.in.rates, port.out.rates, highest(ceilings));
  // Slots that are joined across a clock change mix those that were left out with the others.
  return !usage.grid.edges && series.every(hasEnough) && !mayBeMirrored;
}
