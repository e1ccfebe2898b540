import {
  type DataQueryRequest,
  type DataQueryResponse,
  DataSourceApi,
  type DataSourceInstanceSettings,
  type TestDataSourceResponse,
} from '@grafana/data';
import type { Observable } from 'rxjs';

import { annotations } from './annotations';
import { answer } from './answer';
import { Bookshelf } from './Bookshelf';
import { Cache } from './fetch/Cache';
import { respond } from './respond';
import { selfTest } from './selfTest';
import type { BillingQuery, Settings } from './types';
import { Variables } from './Variables';

export class DataSource extends DataSourceApi<BillingQuery, Settings> {
  readonly shelf: Bookshelf;
  readonly cache = new Cache();

  constructor(instanceSettings: DataSourceInstanceSettings<Settings>) {
    super(instanceSettings);
    this.shelf = new Bookshelf(instanceSettings.jsonData ?? {});
    this.annotations = annotations;
    this.variables = new Variables(this);
  }

  query(request: DataQueryRequest<BillingQuery>): Observable<DataQueryResponse> {
    const { shelf, cache } = this;
    const { range, scopedVars = {} } = request;
    const asking = { shelf, cache, scopedVars, range: { from: +range.from, to: +range.to } };
    const shown = request.targets.filter(({ hide }) => !hide);
    return respond(shown, (target, control) => answer(target, { ...asking, ...control }));
  }

  testDatasource(): Promise<TestDataSourceResponse> {
    return selfTest(this.shelf);
  }
}
