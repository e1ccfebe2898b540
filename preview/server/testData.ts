// The CSV scenarios of Grafana's TestData source. Like it, they ignore the range and the step.
import { type DataFrameJSON, type FieldSchema, FieldType } from '@grafana/data';
import Papa from 'papaparse';

import type { Query } from '../model';

const RFC_3339 = /^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d(\.\d+)?(Z|[+-]\d\d:\d\d)$/;

/** A header such as `in{port=a}` gives a name and labels. */
function readHeader(header: string): Pick<FieldSchema, 'name' | 'labels'> {
  const [, name, labels] = /^(.*?)\{(.*)\}$/.exec(header) ?? [];
  if (labels === undefined) {
    return { name: header };
  }
  const pairs = [...labels.matchAll(/([^=,\s]+)\s*=\s*(?:"([^"]*)"|([^,]*))/g)];
  return { name, labels: Object.fromEntries(pairs.map(([, key, quoted, bare]) => [key, quoted ?? bare.trim()])) };
}

function readColumn(name: string, cells: Array<string | null>): { type: FieldType; values: unknown[] } {
  const all = (test: (cell: string) => boolean) => cells.every((cell) => cell === null || test(cell));
  const as = (type: FieldType, read: (cell: string) => unknown) => ({
    type,
    values: cells.map((cell) => (cell === null ? null : read(cell))),
  });
  const isTime = /time/i.test(name);
  if (all((cell) => Number.isFinite(Number(cell)))) {
    return as(isTime ? FieldType.time : FieldType.number, Number);
  }
  return isTime && all((cell) => RFC_3339.test(cell)) ? as(FieldType.time, Date.parse) : as(FieldType.string, String);
}

function readContent(content: string): DataFrameJSON {
  const [headers = [], ...rows] = Papa.parse<string[]>(content, { delimiter: ',', skipEmptyLines: true }).data;
  const columns = headers.map((header, index) => {
    const cells = rows.map((row) => row[index]?.trim()).map((cell) => (!cell || cell === 'null' ? null : cell));
    const { name, labels } = readHeader(header.trim());
    return { name, labels, ...readColumn(name, cells) };
  });
  return {
    schema: { fields: columns.map(({ values, ...field }) => field) },
    data: { values: columns.map(({ values }) => values) },
  };
}

export function queryTestData(query: Query, files: Record<string, DataFrameJSON>): DataFrameJSON {
  if (query.scenarioId === 'csv_content') {
    return readContent(String(query.csvContent ?? ''));
  }
  if (query.scenarioId === 'csv_file' && Object.hasOwn(files, String(query.csvFileName))) {
    return files[String(query.csvFileName)];
  }
  throw new Error('The preview has only the scenarios csv_content and, for the file given with --csv, csv_file');
}
