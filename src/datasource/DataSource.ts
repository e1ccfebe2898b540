import {
  type DataQueryRequest,
  type DataQueryResponse,
  DataSourceApi,
  type DataSourceInstanceSettings,
  type TestDataSourceResponse,
} from '@grafana/data';
import type { Observable } from 'rxjs';

import { answer } from './answer';
import { Cache } from './fetch/Cache';
import { respond } from './respond';
import { selfTest } from './selfTest';
import type { BillingQuery, Settings } from './types';

export class DataSource extends DataSourceApi<BillingQuery, Settings> {
  /** As saved: read them through `migrate`. */
  readonly settings: Settings;
  private readonly cache = new Cache();

  constructor(instanceSettings: DataSourceInstanceSettings<Settings>) {
    super(instanceSettings);
    this.settings = instanceSettings.jsonData ?? {};
  }

  query(request: DataQueryRequest<BillingQuery>): Observable<DataQueryResponse> {
    const { settings, cache } = this;
    const { range, scopedVars = {} } = request;
    const asking = { settings, cache, scopedVars, range: { from: +range.from, to: +range.to } };
    const shown = request.targets.filter(({ hide }) => !hide);
    return respond(shown, (target, control) => answer(target, { ...asking, ...control }));
  }

  testDatasource(): Promise<TestDataSourceResponse> {
    return selfTest(this.settings);
  }
}
