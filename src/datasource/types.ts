import type { DataSourceJsonData } from '@grafana/data';
import type { DataQuery, DataSourceRef } from '@grafana/schema';

import type { SavedBook } from '../analysis/book/entry';
import type { SavedQuery } from '../analysis/model/query';

export interface BillingQuery extends DataQuery, SavedQuery {}

export interface VariableQuery extends DataQuery, Pick<SavedQuery, 'version' | 'source' | 'account'> {
  list?: 'accounts' | 'cycles';
  /** Of cycles. */
  count?: number | string;
}

/** Where a customer's own dashboard finds the octet counters, in Prometheus. */
export interface Sharing {
  datasource?: DataSourceRef;
  accountLabel?: string;
  in?: string;
  out?: string;
}

export interface Settings extends DataSourceJsonData {
  version?: number;
  book?: SavedBook;
  sharing?: Sharing;
}
