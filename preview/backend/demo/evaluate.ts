import type { PromSeries } from '../prometheusApi';
import { type Labels, QueryError } from '../types';
import { COUNTERS, scrape } from './counters';
import type { Expression, Selector } from './parse';

const LOOKBACK = 300_000;

/** A value for each step, NaN where there is none. */
export interface Stepped {
  labels: Labels;
  values: number[];
}

/** A function of the samples `first` to `last`, which lie in the `window` ms that end at `time`. */
type OverWindow = (series: PromSeries, first: number, last: number, time: number, window: number) => number;

const rise = (values: number[], index: number) =>
  values[index] - (values[index] < values[index - 1] ? 0 : values[index - 1]);

/** As in Prometheus, the rise is stretched to the window's edges, or by half a scrape where samples stop short. */
const increase: OverWindow = ({ times, values }, first, last, time, window) => {
  let total = 0;
  for (let index = first + 1; index <= last; index++) {
    total += rise(values, index);
  }
  const sampled = times[last] - times[first];
  const spacing = sampled / (last - first);
  const stretch = (gap: number) => (gap < 1.1 * spacing ? gap : spacing / 2);
  return (total * (sampled + stretch(times[first] - (time - window)) + stretch(time - times[last]))) / sampled;
};

const OVER_WINDOW: Record<string, OverWindow> = {
  increase,
  rate: (series, first, last, time, window) => (increase(series, first, last, time, window) * 1000) / window,
  irate: ({ times, values }, first, last) =>
    last > first ? (rise(values, last) * 1000) / (times[last] - times[last - 1]) : NaN,
  last_over_time: ({ values }, _first, last) => values[last],
};

const sum = (values: number[]) => values.reduce((total, value) => total + value);
const AGGREGATIONS: Record<string, (values: number[]) => number> = {
  sum,
  avg: (values) => sum(values) / values.length,
  count: (values) => values.length,
  max: (values) => Math.max(...values),
  min: (values) => Math.min(...values),
};

const OPERATORS: Record<string, (left: number, right: number) => number> = {
  '+': (left, right) => left + right,
  '-': (left, right) => left - right,
  '*': (left, right) => left * right,
  '/': (left, right) => left / right,
};

const unnamed = ({ __name__, ...labels }: Labels) => labels;
const keyOf = ({ labels }: Stepped) => JSON.stringify(unnamed(labels));
const refuse = (what: string) => new QueryError(`bad_data: the demo Prometheus cannot evaluate ${what}`);

export const select = ({ matches }: Selector, from: number, to: number): PromSeries[] =>
  COUNTERS.filter(({ labels }) => matches(labels)).map((counter) => scrape(counter, { from, to }));

function overWindows(selector: Selector, window: number, steps: number[], apply: OverWindow): Stepped[] {
  return select(selector, steps[0] - window, steps.at(-1)!).map((series) => {
    let [first, last] = [0, -1];
    const values = steps.map((time) => {
      while (series.times[first] <= time - window) {
        first++;
      }
      while (series.times[last + 1] <= time) {
        last++;
      }
      return last >= first ? apply(series, first, last, time, window) : NaN;
    });
    return { labels: series.labels, values };
  });
}

function aggregate(all: Stepped[], by: string[], combine: (values: number[]) => number): Stepped[] {
  const groupOf = ({ labels }: Stepped) => JSON.stringify(Object.entries(labels).filter(([name]) => by.includes(name)));
  return [...new Set(all.map(groupOf))].map((group) => {
    const members = all.filter((series) => groupOf(series) === group);
    const values = members[0].values.map((_, step) => {
      const known = members.map(({ values }) => values[step]).filter((value) => !Number.isNaN(value));
      return known.length > 0 ? combine(known) : NaN;
    });
    return { labels: Object.fromEntries(JSON.parse(group)), values };
  });
}

const isScalar = (node: Expression): boolean =>
  node.kind === 'number' || (node.kind === 'operation' && isScalar(node.left) && isScalar(node.right));

function operate(node: Extract<Expression, { kind: 'operation' }>, steps: number[]): Stepped[] {
  const [left, right] = [evaluate(node.left, steps), evaluate(node.right, steps)];
  if (node.operator === 'or') {
    return [...left, ...right.filter((series) => !left.map(keyOf).includes(keyOf(series)))];
  }
  const pairs = left.flatMap((a) =>
    right.filter((b) => isScalar(node.left) || isScalar(node.right) || keyOf(a) === keyOf(b)).map((b) => [a, b])
  );
  return pairs.map(([a, b]) => ({
    labels: unnamed({ ...a.labels, ...b.labels }),
    values: a.values.map((value, step) => OPERATORS[node.operator](value, b.values[step])),
  }));
}

export function evaluate(node: Expression, steps: number[]): Stepped[] {
  switch (node.kind) {
    case 'number':
      return [{ labels: {}, values: steps.map(() => node.value) }];
    case 'operation':
      return operate(node, steps);
    case 'selector':
      if (node.window) {
        throw refuse('a range vector here');
      }
      return overWindows(node, LOOKBACK, steps, OVER_WINDOW.last_over_time);
    case 'call': {
      const { name, argument, by } = node;
      if (Object.hasOwn(AGGREGATIONS, name)) {
        return aggregate(evaluate(argument, steps), by, AGGREGATIONS[name]);
      }
      if (!Object.hasOwn(OVER_WINDOW, name) || argument.kind !== 'selector' || !argument.window) {
        throw refuse(`this call of ${name}`);
      }
      return overWindows(argument, argument.window, steps, OVER_WINDOW[name]).map(({ labels, values }) => ({
        labels: unnamed(labels),
        values,
      }));
    }
  }
}
