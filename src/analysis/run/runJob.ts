import { Room } from '../../engine/metering/Room';
import type { Period } from '../../engine/time/grid';
import type { Account, Analysis, Result } from '../analysis';
import { type Caveat, condense } from '../caveat';
import { HEAVY_ANALYSES } from '../heavyRegistry';
import type { Feed } from '../input/feed';
import { gather } from '../input/gather';
import type { Job } from '../input/job';
import { ANALYSES, type AnalysisId } from '../registry';
import { formatPeriod } from '../words';
import { inWorker } from './inWorker';
import { type Control, inSlices } from './slices';

/** Everything that the frames of an answer hold. */
export interface Outcome extends Required<Result> {
  analysis: AnalysisId;
  /** Now, or the query's `asOf`. Views never read the clock, so that a snapshot stays as it was. */
  now: number;
  /** That of the first account. */
  period: Period;
  demo: boolean;
}

/** An earlier cycle with no data is no fault: the account is younger than that, or the source has forgotten it. */
const caveatsOn = ({ cycle, earlier }: Account): Caveat[] => [
  ...cycle.caveats,
  ...earlier.flatMap(({ caveats, period, contract }) =>
    caveats
      .filter(({ kind, account, level }) => account !== undefined && kind !== 'empty' && level !== 'info')
      .map((caveat) => ({ ...caveat, text: `${formatPeriod(period, contract.timeZone)}: ${caveat.text}` }))
  ),
];

/** Meters the feeds, which answer `wantsOf(job)` in the same order, and runs the analysis without blocking the page. */
export async function runJob(job: Job, feeds: Feed[], { signal, onProgress }: Control = {}): Promise<Outcome> {
  const { analysis: id, source } = job.query;
  const isHeavy = id in HEAVY_ANALYSES;
  const stage = (from: number, to: number): Control => ({
    signal,
    onProgress: (progress) => onProgress?.(from + (to - from) * progress),
  });
  const metering = isHeavy ? 0.1 : 0.9;

  const analysis: Analysis<unknown, unknown> = ANALYSES[id];
  const keep = (account: Account) => ({
    kept: analysis.keep?.(account) ?? account,
    period: account.cycle.period,
    onData: caveatsOn(account),
  });
  const { accounts, caveats } = await inSlices(
    gather(job, feeds, keep, analysis.keep && new Room()),
    stage(0, metering)
  );
  const input = { accounts: accounts.map(({ kept }) => kept), now: job.now };
  const result =
    (isHeavy ? await inWorker(id, input, job.options, stage(metering, 1)) : undefined) ??
    (await inSlices(analysis.run(input, job.options), stage(metering, 1)));

  const all = [...caveats, ...(result.caveats ?? []), ...accounts.flatMap(({ onData }) => onData)];
  // With one account there is nothing to tell apart.
  const named = accounts.length > 1 || caveats.length > 0 ? all : all.map(({ account, ...caveat }) => caveat);
  const [{ period }] = accounts;
  return { analysis: id, now: job.now, period, demo: source.demo, tables: result.tables, caveats: condense(named) };
}
