// What a page's main thread did during an action, from Chromium's trace of tasks and its sampling profiler.
import type { Page } from '@playwright/test';

import { overlap } from '../../src/engine/time/grid';

/** Milliseconds. */
export interface Task {
  length: number;
  /** The part of it with one of Burstline's bundles on the stack. */
  own: number;
  /** The part of `own` that was the garbage collector's. */
  collecting: number;
}

interface TraceEvent {
  name: string;
  ts: number;
  dur?: number;
  pid: number;
  tid: number;
}

const MARK = 'burstline-bench';

export async function tasksDuring(page: Page, action: () => Promise<unknown>): Promise<Task[]> {
  const browser = page.context().browser()!;
  const profiler = await page.context().newCDPSession(page);
  await profiler.send('Profiler.enable');
  await profiler.send('Profiler.start');
  await browser.startTracing(page, { categories: ['disabled-by-default-devtools.timeline', 'blink.user_timing'] });
  await page.evaluate(`performance.mark('${MARK}')`);
  await action();
  const events: TraceEvent[] = JSON.parse(String(await browser.stopTracing())).traceEvents;
  const { profile } = await profiler.send('Profiler.stop');

  const nodes = new Map(profile.nodes.map((node) => [node.id, node]));
  const ours = new Set<number>();
  const visit = (id: number, isUnderOurs: boolean) => {
    const { callFrame, children = [] } = nodes.get(id)!;
    const isOurs = isUnderOurs || callFrame.url.includes('burstline-billing');
    children.forEach((child) => visit(child, isOurs));
    return isOurs && ours.add(id);
  };
  visit(profile.nodes[0].id, false);

  let [at, isOurs] = [profile.startTime, false];
  const ownSamples = profile.samples!.flatMap((id, i) => {
    at += profile.timeDeltas![i];
    // The collector has no stack, so it counts against the code that it interrupted.
    const isCollector = nodes.get(id)!.callFrame.functionName === '(garbage collector)';
    isOurs = isCollector ? isOurs : ours.has(id);
    return isOurs ? { from: at - profile.timeDeltas![i], to: at, isCollector } : [];
  });
  const collections = ownSamples.filter(({ isCollector }) => isCollector);

  const main = events.find(({ name }) => name === MARK)!;
  return events
    .filter(({ name, pid, tid, dur = 0 }) => name === 'RunTask' && pid === main.pid && tid === main.tid && dur > 500)
    .map(({ ts, dur = 0 }) => {
      const timeIn = (samples: typeof ownSamples) =>
        samples.reduce((sum, sample) => sum + overlap(sample, { from: ts, to: ts + dur }), 0) / 1000;
      return { length: dur / 1000, own: timeIn(ownSamples), collecting: timeIn(collections) };
    });
}
