import {
  CoreApp,
  type DataFrame,
  type DataQueryRequest,
  type DataQueryResponse,
  type DataSourceApi,
  DataTopic,
  LoadingState,
  type PanelData,
  toDataFrame,
} from '@grafana/data';
import { toDataQueryError } from '@grafana/runtime';
import { catchError, connect, defer, finalize, map, merge, type Observable, of, takeUntil, timer } from 'rxjs';

import { cancelRequest } from './backendSrv';

/** A query that answers sooner never shows as loading. */
const LOADING_DELAY = 200;

const isBlank = (target: object) => Object.keys(target).every((key) => ['refId', 'key', 'datasource'].includes(key));
const isAnnotations = (frame: DataFrame) => frame.meta?.dataTopic === DataTopic.Annotations;

function call(source: DataSourceApi, request: DataQueryRequest, query?: DataSourceApi['query']) {
  const targets = request.targets
    .map((target) => (isBlank(target) ? { ...source.getDefaultQuery?.(CoreApp.PanelEditor), ...target } : target))
    .filter((target) => source.filterQuery?.(target) ?? true);
  const filtered = { ...request, targets };
  return targets.length === 0 ? of({ data: [] }) : query ? query(filtered) : source.query(filtered);
}

/** Turns a data source's packets into a panel's data. A packet replaces the earlier one with the same key. */
export function runRequest(
  source: DataSourceApi,
  request: DataQueryRequest,
  query?: DataSourceApi['query']
): Observable<PanelData> {
  const hidden = new Set<string | undefined>(request.targets.filter(({ hide }) => hide).map(({ refId }) => refId));
  const packets = new Map<string, DataQueryResponse>();
  let latest: PanelData = { state: LoadingState.Loading, series: [], request, timeRange: request.range };

  const receive = (packet: DataQueryResponse): PanelData => {
    if (!Array.isArray(packet.data)) {
      throw new Error(`Expected response data to be array, got ${typeof packet.data}.`);
    }
    packets.set(packet.key ?? packet.data[0]?.refId ?? 'A', packet);
    const all = [...packets.values()];
    const frames = all.flatMap(({ data }) => data.map(toDataFrame)).filter(({ refId }) => !hidden.has(refId));
    const failed = all.filter(({ error, errors }) => error || errors?.length).at(-1);
    latest = {
      ...latest,
      state: failed ? LoadingState.Error : (packet.state ?? LoadingState.Done),
      series: frames.filter((frame) => !isAnnotations(frame)),
      annotations: frames.filter(isAnnotations),
      error: failed?.error,
      errors: failed?.errors,
    };
    return latest;
  };

  const loading = timer(LOADING_DELAY).pipe(map(() => latest));
  return defer(() => call(source, request, query)).pipe(
    map(receive),
    catchError((error) => of({ ...latest, state: LoadingState.Error, error: toDataQueryError(error) })),
    finalize(() => cancelRequest(request.requestId)),
    connect((answers) => merge(loading.pipe(takeUntil(answers)), answers))
  );
}
