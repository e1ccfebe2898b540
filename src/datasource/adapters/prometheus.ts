import type { DataFrame } from '@grafana/data';

import { SECOND } from '../../engine/time/grid';
import { durationOf } from '../../frames/read/averaging';
import { SourceFailure } from '../fetch/failure';
import { intervalText } from '../fetch/upstream';
import { type Adapter, type Plan, type Target, textOf, type Wanted } from './adapter';
import { groupsCounter, inventsData, withInterval } from './hazards';

/** Prometheus refuses 11,000 steps, and Grafana silently widens the step some way before that. */
const MOST_STEPS = 7000;

const RATE_ADVICE = {
  note: 'The server estimates each rate from the scrapes in its window. Query the bare counter to count every byte.',
  ifEmpty: 'A rate needs two scrapes in its window; the bare counter does not.',
};

const STRING = /"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'|`[^`]*`/.source;
const SELECTOR = new RegExp(`^(?=.)(?:[a-z_:][\\w:]*)?\\s*(?:\\{(?:${STRING}|[^}"'\`])*\\})?$`, 'i');
const RATE_INTERVAL = /\$(?:__rate_interval\b|\{__rate_interval\})/g;

const withoutComments = (expr: string) =>
  expr.replace(new RegExp(`${STRING}|#.*`, 'g'), (found) => (found.startsWith('#') ? '' : found)).trim();

/** Min step is cleared because it would also stretch `$__rate_interval` to four times itself. */
const toTarget = (query: Target, expr: string, instant: boolean): Target => ({
  ...query,
  expr,
  instant,
  range: !instant,
  interval: '',
  intervalFactor: 1,
  exemplar: false,
  format: 'time_series',
});

/** A range query would repeat old values at the step's times. A range selector gives the samples as they were scraped. */
const rawSamples = (query: Target, selector: string): Plan => ({
  isRaw: true,
  // Since version 3 a range leaves out its first instant.
  target: ({ from, to }) => toTarget(query, `${selector}[${Math.ceil((to - from) / SECOND) + 1}s]`, true),
});

function checkStep(frames: DataFrame[], step: number): void {
  const given = frames[0]?.fields[0]?.config.interval ?? step;
  if (given > step) {
    throw new SourceFailure(`it answered with a step of ${intervalText(given)}, not ${intervalText(step)}`, 'size');
  }
}

/** `range` is the time over which the expression averages: NaN if it follows the step, or cannot be seen. */
function steps(query: Target, expr: string, range: number, wanted: Wanted): Plan {
  const { window, isStepSet, settings, resolve } = wanted;
  const scrape = durationOf(textOf(settings.timeInterval)) || 15 * SECOND;
  // Points that touch end to end miss no traffic and count none twice.
  const fitting = range ? (window % range === 0 ? range : window) : Math.max(wanted.step, 4 * scrape);
  const step = isStepSet ? wanted.step : window % fitting === 0 ? fitting : window;
  // A rate needs two samples.
  const rateInterval = step >= 2 * scrape ? step : 4 * scrape;
  const sent = withInterval(expr, step).replace(RATE_INTERVAL, `${rateInterval / SECOND}s`);
  const isRate = /\b(rate|increase)\s*\(/.test(expr);
  // Where scrapes are a window apart, Prometheus gives nothing but VictoriaMetrics averages over two of them.
  const mayWiden =
    isRate && !wanted.type.includes('prometheus') && !(settings.timeInterval && 2 * scrape <= (range || rateInterval));
  const picker = /\b(topk|bottomk|limitk)\b(?=\s*(\(|by|without))/.exec(expr)?.[1];
  return {
    step,
    text: resolve(sent),
    longest: MOST_STEPS * step,
    target: () => toTarget(query, sent, false),
    ...(isRate && RATE_ADVICE),
    check: (frames) => checkStep(frames, step),
    warnings: [
      groupsCounter(wanted, 'an expression'),
      mayWiden &&
        'VictoriaMetrics may widen the window of a rate that holds fewer than two scrapes, which bills low. Query the bare counter, or set a Scrape interval of at most half the window on that data source if it is so.',
      picker &&
        `${picker} picks other series at each step, so each is billed only on its busiest or quietest slots. Take it out.`,
      /\bor\s+(on\s*\(\s*\)\s*)?vector\s*\(|\bdefault\s+\d|keep_last_value|interpolate\s*\(/.test(expr) &&
        inventsData('a default value'),
    ],
  };
}

function planOf(query: Target, wanted: Wanted): Plan {
  const expr = withoutComments(textOf(query.expr));
  if (!expr) {
    throw new Error('The Prometheus query is empty. Type a counter, such as ifHCInOctets{ifName="xe-0/0/1"}.');
  }
  if (wanted.values === 'table') {
    return {};
  }
  const selector = expr.replace(/\[[^\]:"]*\]$/, '');
  const text = wanted.resolve(selector);
  if (!SELECTOR.test(text)) {
    const [, range = ''] =
      /\[([^\]:]*)\]/.exec(
        wanted.resolve(expr.replace(/\$\{?__\w*interval\}?/g, '$')).replace(new RegExp(STRING, 'g'), '')
      ) ?? [];
    return steps(query, expr, durationOf(range), wanted);
  }
  // A recording rule's name tells over how long it averaged, and its samples overlap.
  const [, recorded] = /^[\w:]*:\w*rate(\d+[smh])\b/.exec(text) ?? [];
  return recorded
    ? { ...steps(query, selector, durationOf(recorded), wanted), text: `rate(${text}[${recorded}])` }
    : { ...rawSamples(query, selector), text };
}

/** Prometheus, Mimir, Thanos and VictoriaMetrics, through any of their plugins. */
export const prometheus: Adapter = {
  types: /prometheus|^victoriametrics-(metrics-)?datasource$/,
  plan: (query, wanted) => ({
    stamp: 'end',
    reportsCuts: true,
    alwaysHasFrame: wanted.type.includes('prometheus'),
    ...planOf(query, wanted),
  }),
};
