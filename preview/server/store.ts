import { join } from 'node:path';

import type { Dashboard, DataSource } from '../model';
import { readDashboards, readDataSources } from './provisioning';

/** What is provisioned, read afresh each time, under what was saved since the start. Nothing is written to disk. */
class Collection<T extends { uid: string }> {
  private saved = new Map<string, T>();

  constructor(private provisioned: () => T[]) {}

  list = (): T[] => [...new Map([...this.provisioned(), ...this.saved.values()].map((one) => [one.uid, one])).values()];
  get = (uid: string | undefined): T | undefined => this.list().find((one) => one.uid === uid);
  save = (one: T) => this.saved.set(one.uid, one);
  delete = (uid: string) => this.saved.delete(uid);
}

export const createStore = (provisioning: string) => ({
  dashboards: new Collection<Dashboard>(() => readDashboards(join(provisioning, 'dashboards'))),
  dataSources: new Collection<DataSource>(() => readDataSources(join(provisioning, 'datasources'), process.env)),
  snapshots: new Collection<Dashboard>(() => []),
});

export type Store = ReturnType<typeof createStore>;
