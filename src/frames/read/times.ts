import { type DataFrame, type Field, FieldType } from '@grafana/data';

import { parseTime } from '../../engine/time/parseTime';

const TIME_NAME = /^(_?time|time_?stamp|date_?time|date|ts|clock|epoch|bucket)$|(^|[_ ])time(stamp)?([_ ]|$)/i;

/** The field that is typed as time, or else one that is named so. */
export const timeFieldOf = ({ fields }: DataFrame): Field | undefined =>
  fields.find(({ type }) => type === FieldType.time) ?? fields.find(({ name }) => TIME_NAME.test(name));

/** Milliseconds per unit of an epoch number, told from its size. */
export function scaleOf(first: number, last: number, isTyped: boolean): number {
  const [low, high] = [Math.min(first, last), Math.max(first, last)];
  // A field typed as time should hold milliseconds, so it is doubted only where seconds give 1979 to 2286.
  if (isTyped ? low >= 3e8 && high < 1e10 : high < 1e11) {
    return 1000;
  }
  return high >= 1e17 ? 1e-6 : high >= 1e14 ? 1e-3 : 1;
}

const HAS_OFFSET = /(Z|UTC|:\d\d(\.\d+)? ?[+-]\d\d(:?\d\d)?)$/i;

export interface Times {
  /** Epoch milliseconds by row, NaN where a cell is no time. */
  values: ArrayLike<number>;
  unreadable: number;
  /** Some were text with no offset, and were read as UTC. */
  zoneAssumed: boolean;
}

function allFinite(cells: unknown[]): cells is number[] {
  for (let row = 0; row < cells.length; row++) {
    if (!Number.isFinite(cells[row])) {
      return false;
    }
  }
  return true;
}

/** Reads epoch numbers of any usual unit, as numbers or as text, and ISO 8601 text. */
export function readTimes({ values, type }: Field): Times {
  const isTyped = type === FieldType.time;
  if (allFinite(values) && scaleOf(values[0], values[values.length - 1], isTyped) === 1) {
    return { values, unreadable: 0, zoneAssumed: false };
  }
  const cells: unknown[] = Array.from(values);
  const epochs = cells.map((cell) => (String(cell ?? '').trim() === '' ? NaN : Number(cell)));
  const finite = epochs.filter(Number.isFinite);
  const scale = scaleOf(finite[0], finite[finite.length - 1], isTyped);
  let zoneAssumed = false;
  const times = epochs.map((epoch, row) => {
    if (Number.isFinite(epoch)) {
      return Math.round(epoch * scale);
    }
    const text = String(cells[row]).trim();
    const time = parseTime(text, 'UTC');
    zoneAssumed ||= !Number.isNaN(time) && !HAS_OFFSET.test(text);
    return time;
  });
  return { values: times, unreadable: times.filter(Number.isNaN).length, zoneAssumed };
}
