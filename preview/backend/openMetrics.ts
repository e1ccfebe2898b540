import type { PromSeries } from './prometheusApi';

/** The text that `promtool tsdb create-blocks-from openmetrics` reads, a series at a time. */
export function* openMetrics(all: Iterable<PromSeries>): Generator<string> {
  for (const { labels, times, values } of all) {
    const { __name__, ...rest } = labels;
    const pairs = Object.entries(rest).map(([name, value]) => `${name}=${JSON.stringify(value)}`);
    yield times.map((time, row) => `${__name__}{${pairs}} ${values[row]} ${time / 1000}\n`).join('');
  }
  yield '# EOF\n';
}
