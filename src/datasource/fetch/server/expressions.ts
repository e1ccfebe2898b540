// The PromQL by which a server meters and ranks a counter. docs/server-metering.md explains the method.
// Each expression works on one series at a time, so any part of a fleet can be asked for alone.
import { type Period, SECOND } from '../../../engine/time/grid';
import { lengthOf } from '../Chunker';

/** The ways in which servers differ here. */
export interface Dialect {
  /** Whether `predict_linear` counts from the end of an offset range, as VictoriaMetrics does, or from the query's time. */
  predictsFromOffset: boolean;
  /** The function that counts changes between the samples of a range, and no others. */
  changes: string;
  /** Whether skipping samples costs more than reading them. */
  seeksSlowly: boolean;
}

export const DIALECTS: Dialect[] = [
  { predictsFromOffset: false, changes: 'changes', seeksSlowly: true },
  { predictsFromOffset: true, changes: 'changes_prometheus', seeksSlowly: false },
];

/** Counters that are scraped at one interval, and the slots to meter them on. Times are milliseconds. */
export interface Counters {
  selector: string;
  dialect: Dialect;
  scrape: number;
  window: number;
}

/** A range that is a millisecond short, so that it never holds a sample at its first instant, on any server. */
const openRange = (length: number) => `${length - 1}ms`;

/** The samples within one scrape interval of the query's time, on either side. */
const around = ({ selector, scrape }: Counters) => `${selector}[${openRange(2 * scrape)}] offset -${scrape}ms`;

const interpolate = (samples: string, offset: number, { predictsFromOffset }: Dialect) =>
  `predict_linear(${samples}, ${predictsFromOffset ? -offset / SECOND : 0})`;

/** The counter at the query's time. A regression through exactly two samples is the line between them. */
export const counterAtEdge = (counters: Counters): string =>
  interpolate(around(counters), counters.scrape, counters.dialect);

/** Asked at every scrape interval, it has a row wherever a scrape is missed, extra or in another's interval. */
export const irregularScrapes = (counters: Counters): string => `count_over_time(${around(counters)}) != 2`;

/** It has a row if the counter fell within the last `length` milliseconds. */
export const falls = ({ selector }: Counters, length: number): string => `resets(${selector}[${length}ms]) > 0`;

/** It has a row if the counter did not change at every scrape of the last `length` milliseconds. */
export const repeats = ({ selector, dialect, scrape }: Counters, length: number): string =>
  `${dialect.changes}(${selector}[${openRange(length)}]) < ${length / scrape - 1}`;

/** Asked at a period's end: how often each counter changed after its first instant. NaN if any sample is not finite. */
export function changeCount(selector: string, dialect: Dialect, period: Period): string {
  const samples = `${selector}[${lengthOf(period) - 2}ms] offset 1ms`;
  // VictoriaMetrics stores no NaN.
  const finite = dialect.predictsFromOffset ? '' : ` + 0 * sum_over_time(${samples})`;
  return `${dialect.changes}(${samples})${finite}`;
}

/** The mean rise per second over the last `length` milliseconds. It is only an estimate. */
export const meanRate = ({ selector }: Counters, length: number): string => `rate(${selector}[${length}ms])`;

/** Beyond this many evaluations a slot, seeking is quicker than reading on. */
const MOST_EDGES_PER_SLOT = 3;

/**
 * The counter at each slot's edge, for a subquery over a long period. Where a step skips samples, Prometheus seeks in
 * every block of the period, so it is quicker to take steps that skip none and to keep only those at the edges.
 */
function counterAtEdges(counters: Counters): string {
  const { dialect, scrape, window } = counters;
  const steps = Math.ceil(window / (2 * scrape));
  return dialect.seeksSlowly && steps <= MOST_EDGES_PER_SLOT && window % (steps * SECOND) === 0
    ? `last_over_time(${counterAtEdge(counters)}[1s:${window / steps}ms])`
    : counterAtEdge(counters);
}

/** A threshold is estimated from one slot in so many. Seven falls in with no hourly or daily rhythm. */
const SAMPLED_SLOT = 7;

/**
 * Asked at a period's end: the rise in each of its busiest slots, stamped with the slot's end. The threshold is only an
 * estimate, set low enough that the slots above it very likely hold all but the lowest `share`.
 */
export function busiestSlots(counters: Counters, period: Period, share: number): string {
  const { selector, scrape, window } = counters;
  const length = lengthOf(period);
  const sampled = length / window / SAMPLED_SLOT;
  const quantile = Math.max(0, share - 3 * Math.sqrt((share * (1 - share)) / sampled) - 1 / sampled);
  // A rate over a little more than a slot is a little smoother, and so errs low.
  const rates = `rate(${selector}[${window + 2 * scrape}ms])[${length}ms:${SAMPLED_SLOT * window}ms] @ ${period.to / SECOND}`;
  const threshold = `quantile_over_time(${quantile.toFixed(4)}, ${rates}) * ${window / SECOND}`;
  const rise = `idelta(${counterAtEdges(counters)}[${window + SECOND}ms:${window}ms])`;
  return `round(${rise} > ${threshold})[${length}ms:${window}ms]`;
}

/** Adds a row at a time, so that an answer with no other rows can be told from a dropped connection. */
export const withEndMarker = (expr: string, time: number): string =>
  `(${expr}) or label_replace(vector(time()) == ${time / SECOND}, "burstline", "end", "", "")`;

/**
 * A question with a known answer: a parabola that is sampled every minute, interpolated midway between two samples.
 * A server without negative offsets refuses it, and one that regresses over other samples gets it wrong.
 */
export const PROBE = {
  secondsPastHour: 630,
  answer: (600 ** 2 + 660 ** 2) / 2,
  textIn: (dialect: Dialect): string =>
    interpolate(`((vector(time()) % 3600) ^ 2)[${openRange(120_000)}:60s] offset -60s`, 60_000, dialect),
};
