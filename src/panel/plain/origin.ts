import type { DataFrame, PanelData } from '@grafana/data';

import type { Origin } from '../../frames/read/naming';

/** Where the common sources keep a query's text. */
const TEXT_KEYS = ['expr', 'rawSql', 'query', 'target'];

const isFromPrometheus = (frame: DataFrame, type = '') =>
  /prometheus|victoriametrics/.test(type) || !!frame.meta?.custom?.resultType;

/** What a panel can see of the query behind a frame. On an externally shared dashboard that is next to nothing. */
export function originIn(
  { series, request }: Pick<PanelData, 'series' | 'request'>,
  frame: DataFrame
): Origin & { prometheus: boolean } {
  const target = request?.targets.find(({ refId }) => refId === frame.refId);
  // Only a query's first frame is sure to carry the text as it was run.
  const first = series.find(({ refId }) => refId === frame.refId) ?? frame;
  const written = Object.entries(target ?? {}).find(
    ([key, value]) => TEXT_KEYS.includes(key) && typeof value === 'string'
  );
  const text: string | undefined = first.meta?.executedQueryString?.replace(/^Expr: |\nStep: .*$/g, '') || written?.[1];
  const type = target?.datasource?.type ?? '';
  const prometheus = isFromPrometheus(first, type);
  const isFlux = /aggregateWindow/.test(text ?? '') && !/timeSrc:\s*"_start"/.test(text ?? '');
  return { text, prometheus, stamp: prometheus || isFlux || type.includes('zabbix') ? 'end' : 'start' };
}
