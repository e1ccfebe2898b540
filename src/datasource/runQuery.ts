import type { DataFrame } from '@grafana/data';

import { prepareJob } from '../analyses/prepareJob';
import { termsFor } from '../book/termsFor';
import { DEMO_PRICES } from '../demo/prices';
import type { Period } from '../engine/time/grid';
import { writeFrames } from '../frames/write';
import { fillVariables } from '../model/fillVariables';
import { withNamedSource } from '../model/namedSources';
import { type Query, readQuery } from '../model/query';
import type { NamedSource } from '../model/settings';
import type { Feed, TrafficRequest } from '../pipeline/feed';
import { type Job, trafficRequestsOf } from '../pipeline/job';
import { analyse, type JobResult, runJob } from '../pipeline/run/runJob';
import { inSlices } from '../pipeline/run/slices';
import { Batches } from './batches';
import type { BookLoader } from './BookLoader';
import { demoFeed } from './demoFeed';
import { type FetchContext, fetchFeed, withDaysBefore } from './fetch/fetchFeed';
import { getHost } from './fetch/host';
import { listSeries } from './fetch/select/listSeries';
import { feedOfFlows } from './flows/feedOfFlows';
import type { IssuedBills } from './issued/IssuedBills';
import { countPaths, withPaths } from './paths';
import type { BillingQuery } from './types';

export interface QueryContext extends Omit<FetchContext, 'now'> {
  bookLoader: BookLoader;
  /** Answers from issued bills where a query allows it. */
  issued?: IssuedBills;
  /** The named sources in the settings. */
  sources?: NamedSource[];
  /** The dashboard's time range. */
  range: Period;
}

/** The share of a query's progress that fetching stands for. */
const FETCHING = 0.8;

export function feedFor(job: Job, want: TrafficRequest, context: FetchContext): Feed | Promise<Feed> {
  const { source, account } = job.query;
  if (source.values === 'flows') {
    return feedOfFlows(job, want, context);
  }
  return source.demo ? demoFeed(want, context.now, { step: source.step, account }) : fetchFeed(source, want, context);
}

/** Fetches all that a job's queries return, and then runs it. */
async function computeAtOnce(job: Job, wants: TrafficRequest[], context: FetchContext): Promise<JobResult> {
  const { signal, onProgress } = context;
  const { demo, values } = job.query.source;
  const fetching = demo ? 0 : FETCHING;
  const feeds: Feed[] = [];
  for (const want of wants) {
    const onFetched = (progress: number) => onProgress((fetching * (feeds.length + progress)) / wants.length);
    // Flow records are too many to fetch for an estimate.
    const asked = values === 'flows' ? { ...want, before: undefined } : want;
    feeds.push(
      await withDaysBefore(asked, { ...context, onProgress: onFetched }, (one, own) => feedFor(job, one, own))
    );
  }
  const result = await runJob(job, feeds, {
    signal,
    onProgress: (progress) => onProgress(fetching + (1 - fetching) * progress),
  });
  return withPaths(result, countPaths(feeds.flatMap(({ series }) => series)));
}

/** Fetches a job's traffic and runs its analysis: in batches of accounts, where the source can give those apart. */
async function compute(job: Job, given: Omit<FetchContext, 'now'>): Promise<JobResult> {
  const { signal, onProgress } = given;
  const context = { ...given, now: job.now };
  if (job.terms.prepare) {
    await inSlices(job.terms.prepare(job), { signal });
  }
  const wants = trafficRequestsOf(job);
  const listing = await listSeries(job, wants, context);
  if (!listing) {
    return computeAtOnce(job, wants, context);
  }
  const fetching = job.isHeavy ? FETCHING : 1;
  const batches = new Batches(job, wants, listing, { ...context, onProgress: (done) => onProgress(fetching * done) });
  const result = await analyse(job, await batches.meterAll(), {
    signal,
    onProgress: (progress) => onProgress(fetching + (1 - fetching) * progress),
  });
  return withPaths(result, batches.paths, batches.usedSummaries);
}

/** The frames that answer one query. Rejects with an error that names the cause where there is no figure to give. */
export async function runQuery(
  target: BillingQuery,
  { bookLoader, sources, range, issued, ...context }: QueryContext
): Promise<DataFrame[]> {
  const { scopedVars, signal } = context;
  const filled = fillVariables(target, (text) => getHost().interpolate(text, scopedVars));
  const query = readQuery(withNamedSource(filled, sources));
  const now = Date.now();
  const book = await bookLoader.load();
  const jobFor = (asked: Query) => prepareJob(asked, { now, range }, termsFor(book, asked, now, DEMO_PRICES));
  const recompute = (asked: Query) => compute(jobFor(asked), context);
  const result = await (issued ? issued.answer(jobFor(query), recompute, signal) : recompute(query));
  return inSlices(writeFrames(result, target.refId), { signal });
}
