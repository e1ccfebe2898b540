// The few routes of Grafana's HTTP API that the preview's page and the browser tests use.
import type { DataFrameJSON } from '@grafana/data';
import { randomUUID } from 'node:crypto';
import type { Server } from 'node:http';

import type { Dashboard, DataSource } from '../model';
import { fileReply } from './files';
import { type Call, found, HttpError, jsonReply, type Route, serve } from './http';
import { page } from './page';
import { withDefaults } from './provisioning';
import { type QueryBody, resultsReply, runQueries } from './queries';
import { frontendSettings } from './settings';
import { forVisitors, hideQueryText, sharedQueries, type SharedRequest, usedDataSources } from './sharing';
import { createStore } from './store';

/** Served beside what is provisioned, or in its place where a uid is the same. */
export interface Extras {
  dashboards?: Dashboard[];
  dataSources?: DataSource[];
  /** Tables by file name, for TestData's `csv_file` scenario. */
  files?: Record<string, DataFrameJSON>;
}

export interface PreviewOptions extends Extras {
  port: number;
  /** The built app, the built page, and a folder laid out like Grafana's provisioning. */
  folders: { plugin: string; page: string; provisioning: string };
}

export function startPreview({ port, folders, files = {}, ...extra }: PreviewOptions): Promise<Server> {
  const { dashboards, dataSources, snapshots } = createStore(folders.provisioning);
  extra.dashboards?.forEach(dashboards.save);
  extra.dataSources?.forEach(dataSources.save);

  const dashboard = (uid: string) => found(dashboards.get(uid), 'Dashboard');
  const settings = (sources = dataSources.list()) => frontendSettings(folders.plugin, sources);
  const run = (body: QueryBody, signal: AbortSignal) => runQueries(body, dataSources.list(), files, signal);

  const saveDashboard = (collection: typeof dashboards) => async (call: Call) => {
    const saved = found((await call.body<{ dashboard?: Partial<Dashboard> }>()).dashboard, 'The key "dashboard"');
    const uid = saved.uid ?? randomUUID();
    collection.save({ title: uid, ...saved, uid });
    return jsonReply({ uid, key: uid });
  };

  const saveDataSource = async ({ groups: [savedUid], body }: Call) => {
    const previous = savedUid ? found(dataSources.get(savedUid), 'Data source') : { uid: randomUUID(), editable: true };
    if (!previous.editable) {
      throw new HttpError(403, 'Cannot update read-only data source');
    }
    const datasource = withDefaults({ ...previous, ...(await body<Partial<DataSource>>()) });
    dataSources.save(datasource);
    return jsonReply({ datasource: { uid: datasource.uid } });
  };

  const sharedPage = ({ groups: [uid], search }: Call) => {
    const used = usedDataSources(dashboard(uid));
    const sources = dataSources.list().filter((source) => used.has(source.uid));
    return page({ ...settings(sources), publicDashboardAccessToken: uid }, search);
  };

  const sharedQuery = async ({ groups: [uid, panelId], body, signal }: Call) => {
    const queries = sharedQueries(dashboard(uid), Number(panelId), await body<SharedRequest>());
    return resultsReply(hideQueryText(await run(queries, signal)));
  };

  const summaries = () =>
    dashboards.list().map(({ uid, title, description, tags }) => ({ uid, title, description, tags }));

  // prettier-ignore
  const routes: Route[] = [
    ['GET', /^\/api\/health$/, () => jsonReply({ database: 'ok' })],
    ['GET', /^\/api\/frontend\/settings$/, () => jsonReply(settings())],
    ['GET', /^\/api\/search$/, () => jsonReply(summaries())],
    ['GET', /^\/api\/dashboards\/uid\/([^/]+)$/, ({ groups }) => jsonReply({ dashboard: dashboard(groups[0]) })],
    ['POST', /^\/api\/dashboards\/db$/, saveDashboard(dashboards)],
    ['DELETE', /^\/api\/dashboards\/uid\/([^/]+)$/, ({ groups }) => jsonReply(dashboards.delete(groups[0]))],
    ['POST', /^\/api\/datasources$/, saveDataSource],
    ['PUT', /^\/api\/datasources\/uid\/([^/]+)$/, saveDataSource],
    ['DELETE', /^\/api\/datasources\/uid\/([^/]+)$/, ({ groups }) => jsonReply(dataSources.delete(groups[0]))],
    ['POST', /^\/api\/ds\/query$/, async ({ body, signal }) => resultsReply(await run(await body(), signal))],
    ['POST', /^\/api\/snapshots$/, saveDashboard(snapshots)],
    ['GET', /^\/api\/snapshots\/([^/]+)$/, ({ groups }) => jsonReply({ dashboard: found(snapshots.get(groups[0]), 'Snapshot') })],
    ['GET', /^\/api\/public\/dashboards\/([^/]+)$/, ({ groups }) => jsonReply({ dashboard: forVisitors(dashboard(groups[0])) })],
    ['POST', /^\/api\/public\/dashboards\/([^/]+)\/panels\/(\d+)\/query$/, sharedQuery],
    ['GET', /^\/public-dashboards\/([^/]+)$/, sharedPage],
    ['GET', /^\/public\/plugins\/[^/]+\/(.+)$/, ({ groups }) => fileReply(folders.plugin, groups[0])],
    ['GET', /^\/public\/(?:build\/)?(.+)$/, ({ groups }) => fileReply(folders.page, groups[0])],
    ['GET', /^\/(?!api\/)/, ({ search }) => page(settings(), search)],
  ];
  return serve(routes, port);
}
