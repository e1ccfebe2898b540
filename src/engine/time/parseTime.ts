import { fromClock } from './zone';

const ISO = /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d(?::\d\d(?:\.\d+)?)?) ?(Z|UTC|[+-]\d\d(?::?\d\d)?)?)?$/i;

/**
 * Reads an ISO 8601 date or time, or gives NaN. Text with no offset is read in `zone`, where `Date.parse`
 * would use the browser's.
 */
export function parseTime(text: string, zone: string): number {
  const [, date, time = '00:00', offset] = ISO.exec(text.trim()) ?? [];
  const midnight = Date.parse(`${date}T00:00Z`);
  // Date.parse takes 30 February for 2 March.
  if (Number.isNaN(midnight) || !new Date(midnight).toISOString().startsWith(date)) {
    return NaN;
  }
  const clock = Date.parse(`${date}T${time}Z`);
  if (offset === undefined) {
    return Number.isNaN(clock) ? NaN : fromClock(clock, zone);
  }
  const [, sign = '+', hours = '00', minutes = '00'] = /([+-])(\d\d):?(\d\d)?/.exec(offset) ?? [];
  return Date.parse(`${date}T${time}${sign}${hours}:${minutes}`);
}
