import { type DataFrame, type Field, FieldType, type Labels } from '@grafana/data';

import { BillingError } from '../../engine/errors';
import { addToGroup } from '../../engine/groupBy';
import type { RawValue } from '../../engine/metering/readings';
import type { Task } from '../../engine/task';
import { listOf } from '../../format/sentences';
import type { SeriesOptions } from '../../model/source';
import { directionIn } from './direction';
import { readTimes, timeFieldOf, type Times } from './times';

/** One series of a frame, whether that is wide, long or one of many. */
export interface RawSeries {
  field: Field;
  labels: Labels;
  times: ArrayLike<number>;
  values: RawValue[];
  /** Every value is known to be a finite number, and not negative. */
  isClean?: boolean;
}

/** The names of columns that tell series apart although they hold numbers. */
const IDENTIFIERS = [
  /(^|[_ .-])(id|idx|index|ifindex|port|vlan|asn|interface|account|customer)$/i,
  /(item|host|port|if|interface|device|router|node|customer|account|client|circuit|link|bill|vlan|sensor|service|site)[_ ]?(id|idx|index|no|nr|num|number)$/i,
  /[a-z](Id|ID|Index)$/,
];

const NUMBER = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;
const BLANK = /^(|null|nan|none|n\/a|-)$/i;

/** A cell as a number. Text that is no number becomes infinite, which metering rejects and counts. */
export function toNumber(cell: unknown): RawValue {
  if (typeof cell === 'number' || cell === null || cell === undefined) {
    return cell;
  }
  const text = String(cell).trim();
  return BLANK.test(text) ? null : NUMBER.test(text) ? Number(text) : Infinity;
}

/** Whether at least half of a field's first cells are numbers. */
function holdsNumbers({ values }: Field): boolean {
  const cells = values
    .slice(0, 1000)
    .map(toNumber)
    .filter((cell) => cell !== null && cell !== undefined);
  return cells.filter(Number.isFinite).length * 2 >= cells.length;
}

/** The columns that the source's settings name, and so are labels whatever they hold. */
export const labelColumnsOf = ({ accountLabel, portLabels = [], rules = [] }: SeriesOptions): string[] => [
  ...(accountLabel === undefined ? [] : [accountLabel]),
  ...portLabels,
  ...rules.flatMap(({ match }) => Object.keys(match)),
];

function sortFields(fields: Field[], labelColumns: string[]): { valueFields: Field[]; labelFields: Field[] } {
  const isIdentifier = ({ name }: Field) =>
    labelColumns.includes(name) ||
    (fields.length > 1 && IDENTIFIERS.some((pattern) => pattern.test(name)) && !directionIn(name));
  const candidates = fields.filter((field) => !isIdentifier(field));
  const typed = candidates.some(({ type }) => type === FieldType.number);
  const valueFields = candidates.filter(
    (field) => field.type === FieldType.number || ((!typed || directionIn(field.name)) && holdsNumbers(field))
  );
  return { valueFields, labelFields: fields.filter((field) => !valueFields.includes(field)) };
}

const describe = ({ fields }: DataFrame) =>
  listOf(fields.map(({ name, values }) => `${name} (such as ${JSON.stringify(values[0]) ?? 'nothing'})`));

const ROWS_BETWEEN_PAUSES = 20_000;

/** The rows of each series of a long frame, without those that have no time. */
function* groupRows(times: ArrayLike<number>, labelFields: Field[]): Task<number[][]> {
  const groups = new Map<string, number[]>();
  for (let row = 0; row < times.length; row++) {
    if (!Number.isNaN(times[row])) {
      const key = labelFields.reduce((text, { values }) => `${text}\0${values[row]}`, '');
      addToGroup(groups, key, row);
    }
    if (row % ROWS_BETWEEN_PAUSES === 0) {
      yield 0;
    }
  }
  return [...groups.values()];
}

/** The rows at so many times show whether a column tells series apart. */
const TIMES_JUDGED = 40;

/**
 * The column of whole numbers, or the two, that tell apart rows with the same time and labels, whatever they are called.
 * Each of their values comes many times, which traffic's do not.
 */
function findKeyColumns(times: ArrayLike<number>, valueFields: Field[], labelFields: Field[]): Field[] {
  const candidates = valueFields.filter(
    ({ name }) => !directionIn(name) && !/bps|bit|byte|octet|rate|value/i.test(name)
  );
  if (valueFields.length < 2 || candidates.length === 0) {
    return [];
  }
  // Rows may be sorted by series, and then only the whole column shows a time twice.
  const judged = new Set(
    Array.from({ length: TIMES_JUDGED }, (_, i) => times[Math.floor((i * times.length) / TIMES_JUDGED)])
  );
  const rows = Array.from(times, (_, row) => row).filter((row) => judged.has(times[row]));
  const countKeys = (fields: Field[]) =>
    new Set(rows.map((row) => fields.reduce((key, { values }) => `${key}\0${values[row]}`, `${times[row]}`))).size;
  if (countKeys(labelFields) > 0.75 * rows.length) {
    return [];
  }
  const repeating = candidates.filter((field) => {
    const cells = rows.map((row) => field.values[row]);
    return cells.every(Number.isInteger) && new Set(cells).size <= rows.length / 4;
  });
  const pairs = repeating.flatMap((field, i) => repeating.slice(i + 1).map((other) => [field, other]));
  const keys = [...repeating.map((field) => [field]), ...pairs];
  return (
    keys.find((key) => key.length < valueFields.length && countKeys([...labelFields, ...key]) === rows.length) ?? []
  );
}

function areSame(expected: ArrayLike<number>, times: unknown[]): boolean {
  for (let row = 0, { length } = expected; row < length; row++) {
    if (times[row] !== expected[row]) {
      return false;
    }
  }
  return true;
}

function areClean(values: unknown[]): boolean {
  for (let row = 0, { length } = values; row < length; row++) {
    const value = values[row];
    if (typeof value !== 'number' || !(value >= 0 && value < Infinity)) {
      return false;
    }
  }
  return true;
}

/** A quick reading of a frame that is one clean series at known times, as a fleet's thousands are. Else undefined. */
export function cleanSeriesAt(
  times: ArrayLike<number>,
  { fields }: DataFrame,
  accountLabel?: string
): RawSeries | undefined {
  const [time, field] = fields;
  const fits =
    fields.length === 2 &&
    time.type === FieldType.time &&
    field.type === FieldType.number &&
    field.name !== accountLabel &&
    time.values.length === times.length &&
    field.values.length === times.length &&
    areSame(times, time.values) &&
    areClean(field.values);
  return fits ? { field, labels: field.labels ?? {}, times, values: field.values, isClean: true } : undefined;
}

/** Splits a frame that has rows into its series. Throws if it has no times or no numbers. */
export function* splitFrame(frame: DataFrame, reading: SeriesOptions): Task<{ series: RawSeries[]; times: Times }> {
  const timeField = timeFieldOf(frame);
  if (!timeField) {
    throw new BillingError(`The source's answer has no time field. It has ${describe(frame)}.`);
  }
  const others = frame.fields.filter((field) => field !== timeField && field.type !== FieldType.time);
  const uneven = others.find(({ values }) => values.length !== timeField.values.length);
  if (uneven) {
    throw new BillingError(
      `The field "${uneven.name}" has ${uneven.values.length} values for ${timeField.values.length} times, so they cannot be matched.`
    );
  }
  const times = readTimes(timeField);
  if (times.unreadable === timeField.values.length) {
    throw new BillingError(
      `The field "${timeField.name}" holds ${JSON.stringify(timeField.values[0])}, which is not an ISO 8601 time or an epoch number.`
    );
  }
  const sorted = sortFields(others, labelColumnsOf(reading));
  const keys = findKeyColumns(times.values, sorted.valueFields, sorted.labelFields);
  const valueFields = sorted.valueFields.filter((field) => !keys.includes(field));
  const labelFields = [...sorted.labelFields, ...keys];
  if (valueFields.length === 0) {
    throw new BillingError(
      `The source's answer has no field of plain numbers, such as 1234.5. It has ${describe(frame)}.`
    );
  }

  const groups =
    labelFields.length > 0 || times.unreadable > 0 ? yield* groupRows(times.values, labelFields) : undefined;
  const series: RawSeries[] = [];
  for (const field of valueFields) {
    const isPlain = field.type === FieldType.number && typeof field.values.find((cell) => cell !== null) !== 'string';
    const values = isPlain ? field.values : field.values.map(toNumber);
    if (!groups) {
      series.push({ field, labels: field.labels ?? {}, times: times.values, values });
    }
    for (const rows of groups ?? []) {
      const own = labelFields.map((label) => [label.name, String(label.values[rows[0]] ?? '')]);
      series.push({
        field,
        labels: { ...field.labels, ...Object.fromEntries(own) },
        times: rows.map((row) => times.values[row]),
        values: rows.map((row) => values[row]),
      });
      yield 0;
    }
  }
  return { series, times };
}
