import type { DataFrame } from '@grafana/data';
import { getTemplateSrv } from '@grafana/runtime';

import { termsFor } from '../analysis/book/termsFor';
import type { Feed, Want } from '../analysis/input/feed';
import { type Job, prepareJob, wantsOf } from '../analysis/input/job';
import { fillVariables } from '../analysis/model/fillVariables';
import { readQuery } from '../analysis/model/query';
import { runJob } from '../analysis/run/runJob';
import { inSlices } from '../analysis/run/slices';
import type { Period } from '../engine/time/grid';
import { writeFrames } from '../frames/write';
import type { Bookshelf } from './Bookshelf';
import { demoFeed } from './demoFeed';
import { type Context, fetchFeed } from './fetch/fetchFeed';
import { feedOfFlows } from './flows/feedOfFlows';
import type { BillingQuery } from './types';

export interface Asking extends Omit<Context, 'now'> {
  shelf: Bookshelf;
  /** The dashboard's time range. */
  range: Period;
}

/** The share of a query's progress that fetching stands for. */
const FETCHING = 0.8;

export function feedFor(job: Job, want: Want, context: Context): Feed | Promise<Feed> {
  const { source, account } = job.query;
  if (source.values === 'flows') {
    return feedOfFlows(job, want, context);
  }
  return source.demo ? demoFeed(want, context.now, { step: source.step, account }) : fetchFeed(source, want, context);
}

/** The frames that answer one query. Rejects with an error that names the cause where there is no figure to give. */
export async function answer(target: BillingQuery, { shelf, range, ...context }: Asking): Promise<DataFrame[]> {
  const { scopedVars, signal, onProgress } = context;
  const query = readQuery(fillVariables(target, (text) => getTemplateSrv().replace(text, scopedVars)));
  const now = Date.now();
  const job = prepareJob(query, { now, range }, termsFor(await shelf.open(), query, now));

  const wants = wantsOf(job);
  const fetching = query.source.demo ? 0 : FETCHING;
  const feeds: Feed[] = [];
  for (const want of wants) {
    const onFetched = (progress: number) => onProgress((fetching * (feeds.length + progress)) / wants.length);
    feeds.push(await feedFor(job, want, { ...context, now: job.now, onProgress: onFetched }));
  }
  const outcome = await runJob(job, feeds, {
    signal,
    onProgress: (progress) => onProgress(fetching + (1 - fetching) * progress),
  });
  return inSlices(writeFrames(outcome, target.refId), { signal });
}
