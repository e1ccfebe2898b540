// Figures in plain English. The locale is fixed, so that a statement reads the same in every browser.
import type { Side } from '../engine/bill/combine';
import type { DirectionRule, Method } from '../engine/contract/contract';
import { minorDigits } from '../engine/contract/money';
import { DAY, HOUR, MINUTE, type Period, SECOND } from '../engine/time/grid';
import { toClock } from '../engine/time/zone';

export const UNKNOWN = '–';

/** A figure as the engine (NaN) or a frame (null) leaves it when it is unknown. */
export type Maybe = number | null | undefined;

export const isKnown = (value: Maybe): value is number => typeof value === 'number' && !Number.isNaN(value);

const formats = new Map<string, Intl.NumberFormat>();

/** Making a formatter costs as much as using one a hundred times. */
function format(value: number, options: Intl.NumberFormatOptions): string {
  const key = JSON.stringify(options);
  const formatter = formats.get(key) ?? new Intl.NumberFormat('en', options);
  formats.set(key, formatter);
  return formatter.format(value);
}

/** With thousands separators and at most `decimals` decimals. */
export const formatNumber = (value: Maybe, decimals = 0): string =>
  isKnown(value) ? format(value, { maximumFractionDigits: decimals }) : UNKNOWN;

function withPrefix(value: Maybe, unit: string, digits: number): string {
  if (!isKnown(value)) {
    return UNKNOWN;
  }
  const rounded = Number(value.toPrecision(digits));
  const power = [4, 3, 2, 1].find((exponent) => Math.abs(rounded) >= 1000 ** exponent) ?? 0;
  return `${format(rounded / 1000 ** power, { maximumSignificantDigits: digits })} ${['', 'k', 'M', 'G', 'T'][power]}${unit}`;
}

/** 494780475 is "494.8 Mbit/s". Prefixes are powers of 1,000. */
export const formatRate = (bitsPerSecond: Maybe, digits = 4): string => withPrefix(bitsPerSecond, 'bit/s', digits);

export const formatBytes = (bytes: Maybe, digits = 3): string => withPrefix(bytes, 'B', digits);

/** A fraction as a percentage. It never rounds up to 100%, which would claim that nothing is missing. */
export function formatShare(share: Maybe, decimals = 1): string {
  if (!isKnown(share)) {
    return UNKNOWN;
  }
  return `${formatNumber(share < 1 ? Math.min(share * 100, 100 - 10 ** -decimals) : share * 100, decimals)}%`;
}

/** With the currency's own decimals, or up to `decimals` for a unit price. */
export function formatMoney(amount: Maybe, currency: string | null | undefined, decimals = 0): string {
  if (!isKnown(amount)) {
    return UNKNOWN;
  }
  const digits = minorDigits(currency ?? '');
  return format(amount, {
    ...(currency ? { style: 'currency', currency } : {}),
    minimumFractionDigits: digits,
    maximumFractionDigits: Math.max(digits, decimals),
  });
}

/** Milliseconds in at most two units: "30 s", "5 min", "2 h 40 min", "36 h", "7 d". */
export function formatDuration(duration: Maybe): string {
  if (!isKnown(duration)) {
    return UNKNOWN;
  }
  const inUnits = (large: number, largeName: string, small: number, smallName: string) => {
    const whole = Math.round(duration / small) * small;
    const rest = (whole % large) / small;
    return `${Math.floor(whole / large)} ${largeName}${rest > 0 ? ` ${rest} ${smallName}` : ''}`;
  };
  if (duration < MINUTE) {
    return `${formatNumber(duration / SECOND, 3)} s`;
  }
  if (duration < HOUR) {
    return inUnits(MINUTE, 'min', SECOND, 's');
  }
  return duration < 4 * DAY ? inUnits(HOUR, 'h', MINUTE, 'min') : inUnits(DAY, 'd', HOUR, 'h');
}

const MONTHS = 'January February March April May June July August September October November December'.split(' ');

const clockOf = (time: number, zone: string) => new Date(toClock(time, zone));

/** "3 Jun 2004" */
export function formatDate(time: number, zone: string): string {
  const clock = clockOf(time, zone);
  return `${clock.getUTCDate()} ${MONTHS[clock.getUTCMonth()].slice(0, 3)} ${clock.getUTCFullYear()}`;
}

/** "3 Jun 2004 14:05" */
export const formatTime = (time: number, zone: string): string =>
  `${formatDate(time, zone)} ${clockOf(time, zone).toISOString().slice(11, 19).replace(/:00$/, '')}`;

/** "June 2004" for a calendar month, first and last day for other whole days, and otherwise both times. */
export function formatPeriod({ from, to }: Period, zone: string): string {
  const [start, end] = [clockOf(from, zone), clockOf(to, zone)];
  if (+start % DAY !== 0 || +end % DAY !== 0) {
    return `${formatTime(from, zone)} to ${formatTime(to, zone)}`;
  }
  const isMonth = start.getUTCDate() === 1 && end.getUTCDate() === 1 && to - from < 32 * DAY;
  return isMonth
    ? `${MONTHS[start.getUTCMonth()]} ${start.getUTCFullYear()}`
    : `${formatDate(from, zone)} to ${formatDate(to - 1, zone)}`;
}

/** "95th", "91st", "99.5th" */
export function ordinal(value: number): string {
  const ending = Number.isInteger(value) && Math.floor(value / 10) % 10 !== 1 ? value % 10 : 0;
  return `${formatNumber(value, 6)}${['th', 'st', 'nd', 'rd'][ending] ?? 'th'}`;
}

/** "1 slot", "8,640 slots" */
export const plural = (count: number, noun: string, nouns = `${noun}s`): string =>
  `${formatNumber(count)} ${count === 1 ? noun : nouns}`;

/** "a, b and c", or past `most`, "a, b and 7 more". */
export function listOf(items: readonly string[], most = 5, word = 'and'): string {
  const shown = items.length > most ? [...items.slice(0, most), `${formatNumber(items.length - most)} more`] : items;
  return shown.length < 2 ? shown.join('') : `${shown.slice(0, -1).join(', ')} ${word} ${shown[shown.length - 1]}`;
}

export const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));

export const METHOD_NAMES: Record<Method, string> = {
  discard: 'Discard the top samples',
  continuous: 'Interpolated',
  rrdtool: 'RRDtool and Grafana',
  librenms: 'LibreNMS',
  cacti: 'Cacti',
  graphite: 'Graphite',
  enhanced95: 'Enhanced 95',
  dailyPeakMean: 'Mean of daily peaks',
  dailyPercentileMean: 'Mean of daily percentiles',
  mean: 'Mean',
};

export const DIRECTION_NAMES: Record<DirectionRule, string> = {
  maxOfPercentiles: 'Higher of in and out',
  maxPerSample: 'Higher in each sample',
  sum: 'In plus out',
  in: 'In only',
  out: 'Out only',
};

export const SIDE_NAMES: Record<Side, string> = { in: 'In', out: 'Out', max: 'Higher of in and out', sum: 'In + out' };

/** What the billed line is called: "95th" under a percentile, else the method's name. */
export const lineName = ({ method, percentile }: { method: Method; percentile: number }): string =>
  ['enhanced95', 'dailyPeakMean', 'mean'].includes(method)
    ? METHOD_NAMES[method]
    : `${method === 'dailyPercentileMean' ? 'Mean daily ' : ''}${ordinal(percentile)}`;
