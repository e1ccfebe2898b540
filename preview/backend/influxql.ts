import { type DataFrameJSON, FieldType } from '@grafana/data';

import { postForm } from './http';
import { fillIn, intervalFor, intervalVariables, parseDuration } from './intervals';
import { type Backend, type Labels, QueryError } from './types';

interface Series {
  name: string;
  tags?: Labels;
  columns: string[];
  values?: unknown[][];
}

/** The server marks a result that it cut short as `partial`. Grafana does not read that, so neither does this. */
interface Body {
  error?: string;
  results?: Array<{ error?: string; series?: Series[] }>;
}

const typeOf = (values: unknown[]) =>
  values.some((value) => typeof value === 'string') ? FieldType.string : FieldType.number;

function nameOf(alias: unknown, { name, tags = {} }: Series, column: string): string {
  const pairs = Object.entries(tags).map(([key, value]) => `${key}: ${value}`);
  const tagVariables = Object.fromEntries(Object.entries(tags).map(([key, value]) => [`tag_${key}`, value]));
  return alias
    ? fillIn(String(alias), { m: name, measurement: name, col: column, ...tagVariables })
    : `${name}.${column}${pairs.length > 0 ? ` { ${pairs.join(', ')} }` : ''}`;
}

function framePerColumn(series: Series, alias: unknown): DataFrameJSON[] {
  const [times, ...columns] = series.columns.map((_, column) => (series.values ?? []).map((row) => row[column]));
  return columns.map((values, index) => {
    const name = nameOf(alias, series, series.columns[index + 1]);
    const fields = [
      { name: 'Time', type: FieldType.time },
      { name: 'Value', type: typeOf(values), labels: series.tags, config: { displayNameFromDS: name } },
    ];
    return { schema: { name, fields }, data: { values: [times, values] } };
  });
}

function oneTable(all: Series[]): DataFrameJSON {
  const tags = Object.keys(all[0].tags ?? {});
  const rows = all.flatMap((series) =>
    (series.values ?? []).map(([time, ...rest]) => [time, ...tags.map((tag) => series.tags?.[tag]), ...rest])
  );
  const names = ['Time', ...tags, ...all[0].columns.slice(1)];
  const values = names.map((_, column) => rows.map((row) => row[column]));
  const fields = names.map((name, column) => ({ name, type: column === 0 ? FieldType.time : typeOf(values[column]) }));
  return { schema: { name: all[0].name, fields }, data: { values } };
}

export const queryInfluxQL: Backend = async ({ url, jsonData }, query, range, signal) => {
  if (!query.rawQuery || (jsonData.version ?? 'InfluxQL') !== 'InfluxQL') {
    throw new QueryError('Of the languages of InfluxDB, the preview runs only InfluxQL written as text');
  }
  const floor = parseDuration(query.interval) ?? (Number(query.intervalMs) || 1);
  const variables = intervalVariables(intervalFor(query, range, floor));
  const timeFilter = `time >= ${range.from}ms and time <= ${range.to}ms`;
  const q = fillIn(String(query.query), { ...variables, interval: variables.__interval, timeFilter });

  const { status, body } = await postForm<Body>(url, '/query', { db: String(jsonData.dbName), q, epoch: 'ms' }, signal);
  const { error = body.error, series = [] } = body.results?.[0] ?? {};
  if (error) {
    throw new QueryError(`InfluxDB returned error: ${error}`, status === 200 ? 500 : status);
  }
  const isTable = query.resultFormat === 'table' && series.length > 0;
  const frames = isTable ? [oneTable(series)] : series.flatMap((one) => framePerColumn(one, query.alias));
  if (frames[0]?.schema) {
    frames[0].schema.meta = { executedQueryString: q };
  }
  return frames;
};
