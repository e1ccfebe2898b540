// The HTTP API that Prometheus and VictoriaMetrics share.
import { postForm } from './http';
import { type Labels, QueryError, type Range } from './types';

/** An instant query has no `step`, and is evaluated at `to`. */
export interface PromRequest extends Range {
  expr: string;
  step?: number;
}

export interface PromSeries {
  labels: Labels;
  times: number[];
  values: number[];
}

export interface PromAnswer {
  resultType: string;
  series: PromSeries[];
  warnings?: string[];
}

type Sample = [seconds: number, value: string];

interface Result {
  metric: Labels;
  value?: Sample;
  values?: Sample[];
}

const seconds = (ms: number) => String(ms / 1000);

async function call<Data>(url: string, path: string, form: Record<string, string>, signal: AbortSignal) {
  type Body = { errorType?: string; error?: string; warnings?: string[]; data: Data };
  const { status, body } = await postForm<Body>(url, `/api/v1/${path}`, form, signal);
  if (body.error) {
    throw new QueryError(`${body.errorType}: ${body.error}`, status);
  }
  return body;
}

export async function askServer(
  url: string,
  { expr, from, to, step }: PromRequest,
  signal: AbortSignal
): Promise<PromAnswer> {
  const when: Labels = step ? { start: seconds(from), end: seconds(to), step: seconds(step) } : { time: seconds(to) };
  const path = step ? 'query_range' : 'query';
  const { data, warnings } = await call<{ resultType: string; result: unknown }>(
    url,
    path,
    { query: expr, ...when },
    signal
  );
  const results = (data.resultType === 'scalar' ? [{ metric: {}, value: data.result }] : data.result) as Result[];
  const series = results.map(({ metric, value, values = [value!] }) => ({
    labels: metric,
    times: values.map(([time]) => Math.round(time * 1000)),
    values: values.map(([, text]) => parseFloat(String(text).replace('Inf', 'Infinity'))),
  }));
  return { resultType: data.resultType, series, warnings };
}

export async function listSeries(
  url: string,
  selector: string,
  { from, to }: Range,
  signal: AbortSignal
): Promise<Labels[]> {
  return (await call<Labels[]>(url, 'series', { 'match[]': selector, start: seconds(from), end: seconds(to) }, signal))
    .data;
}
