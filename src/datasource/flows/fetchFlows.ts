import type { Caveat } from '../../analysis/caveat';
import { flowFeed, MOST_FLOWS, tooManyFlows } from '../../analysis/flows/flowFeed';
import type { Feed, Want } from '../../analysis/input/feed';
import type { Source } from '../../analysis/model/source';
import { inSlices } from '../../analysis/run/slices';
import { formatNumber } from '../../analysis/words';
import { periodOf, SECOND } from '../../engine/time/grid';
import { faultCaveats, lengthCaveats } from '../../frames/read/flows/faults';
import type { Context } from '../fetch/fetchFeed';
import type { Line } from '../fetch/Line';
import { openLines } from '../fetch/openLines';
import { together } from '../fetch/together';
import type { FlowChunk } from './chunks';
import { FlowStock, flowsIn } from './FlowStock';

/** All the flows that a source's queries return for a grid. It rejects, naming the cause, sooner than give a part. */
export async function fetchFlows(source: Source, want: Want, context: Context): Promise<Feed> {
  const { datasource, queries, step, counters, ...reading } = source;
  const lines = await openLines({ ...source, step: undefined }, { ...want, finest: false }, context.scopedVars);
  const period = periodOf(want.grid);
  if (period.from > context.now) {
    return { series: [], caveats: [] };
  }
  const longest = reading.maxFlowSeconds * SECOND;
  const span = { from: period.from - longest, to: Math.min(period.to, context.now + 1) };

  let count = 0;
  const onChunk = (chunk: FlowChunk) => {
    count += flowsIn(chunk);
    if (count > MOST_FLOWS) {
      throw tooManyFlows(`${formatNumber(count)} so far`);
    }
  };
  const done = lines.map(() => 0);
  const fetchLine = (line: Line, index: number) => (signal: AbortSignal) => {
    const { direction } = queries[index];
    const onProgress = (progress: number) => {
      done[index] = progress;
      context.onProgress(done.reduce((a, b) => a + b) / done.length);
    };
    return context.cache
      .stockFor(JSON.stringify(['flows', line.key, reading, direction, period]), FlowStock)
      .fill({ line, reading, direction, period, span, signal, onProgress, onChunk });
  };
  const answers = await together(lines.map(fetchLine), context.signal).finally(() => context.cache.trim());

  const chunks = answers.flat();
  const groups = chunks.flatMap((chunk) => chunk.groups);
  const feed = await inSlices(flowFeed(groups, { step, faults: faultCaveats(chunks) }), { signal: context.signal });
  const unanswered = answers.flatMap((own, index): Caveat[] => {
    const text = `Query ${index + 1} returned no flows, so the bill is from the others alone.`;
    return own.some(flowsIn) ? [] : [{ kind: 'unanswered', level: 'warning', text }];
  });
  const ranged = answers.filter((_, index) => !lines[index].plan.ignoresRange).flat();
  return { ...feed, caveats: [...feed.caveats, ...lengthCaveats(ranged, longest), ...unanswered] };
}
