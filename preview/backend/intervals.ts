import { rangeUtil } from '@grafana/data';

import type { Query } from '../model';
import type { Range } from './types';

const UNITS = { y: 365 * 86_400_000, w: 7 * 86_400_000, d: 86_400_000, h: 3_600_000, m: 60_000, s: 1000, ms: 1 };

/** `1h30m` in ms; undefined for anything else, such as a variable's name. */
export function parseDuration(text: unknown): number | undefined {
  const parts = [...String(text).matchAll(/(\d+(?:\.\d+)?)(ms|[ywdhms])/g)];
  return parts.length > 0 && parts.map(([part]) => part).join('') === text
    ? parts.reduce((total, [, count, unit]) => total + Number(count) * UNITS[unit as keyof typeof UNITS], 0)
    : undefined;
}

/** Grafana's server writes an interval in one unit, rounded down: 90 s becomes `1m`. */
function formatInterval(ms: number): string {
  const [unit, size] = Object.entries(UNITS).find(([unit, size]) => unit !== 'w' && ms >= size) ?? ['ms', 1];
  return `${Math.floor(ms / size)}${unit}`;
}

/** The server's thresholds include their upper ends, where the browser's do not. */
export const roundInterval = (ms: number): number => rangeUtil.roundInterval(ms - 1e-6);

/** The range over `maxDataPoints`, rounded, but no less than `floor`. */
export function intervalFor(query: Query, { from, to }: Range, floor: number): number {
  const interval = (to - from) / (Number(query.maxDataPoints) || 1500);
  return interval < floor ? floor : roundInterval(interval);
}

/** Fills in `$name` and `${name}`. */
export const fillIn = (text: string, values: Record<string, string | number>): string =>
  text.replace(/\$(?:(\w+)|\{(\w+)\})/g, (written, bare, braced) =>
    Object.hasOwn(values, bare ?? braced) ? String(values[bare ?? braced]) : written
  );

export const intervalVariables = (ms: number) => ({ __interval: formatInterval(ms), __interval_ms: ms });
