// Asks a server to evaluate expressions, and reads the answers as rows by series.
import type { DataFrame, Labels } from '@grafana/data';

import { type Grid, HOUR, type Period, slotAt } from '../../../engine/time/grid';
import { mapAtMost } from '../allOrAbort';
import { SourceFailure } from '../failure';
import { sourceWarnings } from '../segments';
import { labelKey } from '../select/LabelIndex';
import { PARALLEL_REQUESTS, type UpstreamQuery } from '../UpstreamQuery';
import { withEndMarker } from './expressions';

/** One series of an answer. */
export interface Rows {
  /** Its `labelKey`. */
  key: string;
  labels: Labels;
  times: number[];
  values: number[];
}

/** Prometheus refuses 11,000 steps. Shorter ranges also touch fewer blocks, which halves its work. */
const MOST_STEPS = 7000;

export function rowsIn(frames: DataFrame[]): Rows[] {
  const [warning] = sourceWarnings(frames);
  if (warning) {
    throw new SourceFailure(warning.text, 'permanent');
  }
  return frames
    .filter(({ fields }) => fields.length === 2)
    .map(({ fields: [time, { labels = {}, values }] }) => ({
      key: labelKey(labels),
      labels,
      times: time.values,
      values,
    }));
}

export async function askAt(query: UpstreamQuery, expr: string, time: number, signal: AbortSignal): Promise<Rows[]> {
  return rowsIn(await query.evaluating(expr).fetchWithRetries({ from: time - HOUR, to: time }, signal));
}

export interface StepOptions {
  step: number;
  /** The most steps to ask for at once. */
  most?: number;
  /** The answer may rightly have no rows. */
  isSparse?: boolean;
  signal: AbortSignal;
  /** Gets each series of each answer, in any order of time. */
  onRows: (rows: Rows) => void;
}

/** Evaluates an expression at each multiple of the step, from the last before a period to the first after it. */
export async function askOver(query: UpstreamQuery, expr: string, period: Period, options: StepOptions): Promise<void> {
  const { step, isSparse, onRows } = options;
  const most = Math.min(MOST_STEPS, options.most ?? Infinity);
  const [first, last] = [Math.floor(period.from / step), Math.ceil(period.to / step)];
  const ranges = Array.from({ length: Math.ceil((last - first + 1) / most) }, (_, i) => ({
    from: (first + i * most) * step,
    to: Math.min(last, first + (i + 1) * most - 1) * step,
  }));
  const needsMarker = isSparse && !query.plan.alwaysHasFrame;
  await mapAtMost(PARALLEL_REQUESTS, ranges, options.signal, async (range, signal) => {
    const sent = needsMarker ? withEndMarker(expr, range.to) : expr;
    const answer = rowsIn(await query.evaluating(sent, step).fetchWithRetries(range, signal));
    if (needsMarker && answer.length === 0) {
      throw new SourceFailure('it gave no answer', 'transient');
    }
    if (answer.some(({ times }) => times[0] % step !== 0)) {
      throw new SourceFailure('it answered for other times than those asked', 'permanent');
    }
    answer.forEach(onRows);
  });
}

/** Writes each value at the number of the grid's edge that it is stamped with. */
export function layOnGrid({ times, values }: Rows, grid: Grid, target: Float64Array): void {
  for (let row = 0; row < times.length; row++) {
    target[slotAt(grid, times[row])] = values[row] ?? NaN;
  }
}
