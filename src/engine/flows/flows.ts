import type { Work } from '../work';

export const FLOW_KEYS = ['start', 'end', 'bytes', 'oneIn', 'threshold'] as const;

/**
 * Flow records by column, in any order. Times are epoch milliseconds and `bytes` is the size as recorded. A record
 * stands for `oneIn` like it, and was then kept with probability size / `threshold`. Unsampled, those are 1 and 0.
 */
export type Flows = Record<(typeof FLOW_KEYS)[number], Float64Array>;

/** Records as they are collected, before they are packed. */
export type FlowLists = Record<keyof Flows, number[]>;

const byColumn = <Column>(make: (key: keyof Flows) => Column) =>
  Object.fromEntries(FLOW_KEYS.map((key) => [key, make(key)])) as Record<keyof Flows, Column>;

export const newLists = (): FlowLists => byColumn(() => []);

export function addFlow(lists: FlowLists, start: number, end: number, bytes: number, oneIn = 1, threshold = 0): void {
  lists.start.push(start);
  lists.end.push(end);
  lists.bytes.push(bytes);
  lists.oneIn.push(oneIn);
  lists.threshold.push(threshold);
}

export const countFlows = (parts: ReadonlyArray<Flows | FlowLists>): number =>
  parts.reduce((count, part) => count + part.start.length, 0);

/** Copies records into one set of typed columns. */
export function* packFlows(parts: ReadonlyArray<Flows | FlowLists>): Work<Flows> {
  const count = countFlows(parts);
  const flows = byColumn(() => new Float64Array(count));
  let filled = 0;
  for (const part of parts) {
    for (const key of FLOW_KEYS) {
      flows[key].set(part[key], filled);
      yield filled / (count || 1);
    }
    filled += part.start.length;
  }
  return flows;
}

/** The bytes that a record counts as: its size over its chance of being kept, so that any sum of them is unbiased. */
export const weightOf = ({ bytes, oneIn, threshold }: Flows, i: number): number =>
  Math.max(bytes[i] * oneIn[i], threshold[i]);

/** Visits indices a block at a time, with a pause after each. */
export function* inBlocks(count: number, visit: (first: number, end: number) => void, size = 32_768): Work<void> {
  for (let first = 0; first < count; first += size) {
    visit(first, Math.min(count, first + size));
    yield first / count;
  }
}
