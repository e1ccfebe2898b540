import type { DataSourceJsonData } from '@grafana/data';
import type { DataQuery } from '@grafana/schema';

import type { SavedQuery } from '../analysis/model/query';

export interface BillingQuery extends DataQuery, SavedQuery {}

export interface Settings extends DataSourceJsonData {
  version?: number;
}
