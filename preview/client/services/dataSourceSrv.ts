import type { DataSourceApi, DataSourceInstanceSettings, DataSourcePlugin, ScopedVars } from '@grafana/data';
import { config, type DataSourceSrv, type GetDataSourceListFilters } from '@grafana/runtime';
import type { DataSourceRef } from '@grafana/schema';

import type { FrontendSettings } from '../../model';
import { BackendSource } from './BackendSource';
import { backendSrv } from './backendSrv';
import { importPlugin } from './plugins';
import { templateSrv } from './templateSrv';

type Ref = DataSourceRef | string | null | undefined;

const instances = new Map<string, Promise<DataSourceApi>>();
const all = () => Object.values(config.datasources);
const nameOrUid = (ref: Ref) => (typeof ref === 'string' ? ref : ref?.uid) ?? '';

function find(ref: Ref, scopedVars?: ScopedVars): DataSourceInstanceSettings | undefined {
  const wanted = templateSrv.replace(nameOrUid(ref), scopedVars, (value: unknown) => [value].flat()[0]);
  if (wanted && wanted !== 'default') {
    return all().find(({ uid, name }) => uid === wanted || name === wanted);
  }
  const type = typeof ref === 'object' ? ref?.type : undefined;
  const candidates = all().filter((source) => !type || source.type === type);
  return candidates.find(({ isDefault }) => isDefault) ?? candidates[0];
}

function getInstanceSettings(ref: Ref, scopedVars?: ScopedVars): DataSourceInstanceSettings | undefined {
  const settings = find(ref, scopedVars);
  const written = nameOrUid(ref);
  // A variable keeps its own name, so that pickers show and save the variable.
  return settings && written.startsWith('$')
    ? { ...settings, isDefault: false, name: written, uid: written, rawRef: { type: settings.type, uid: settings.uid } }
    : settings;
}

async function instantiate(settings: DataSourceInstanceSettings): Promise<DataSourceApi> {
  if (settings.meta.backend) {
    return new BackendSource(settings) as DataSourceApi;
  }
  if (config.publicDashboardAccessToken) {
    throw new Error(`${settings.name} has no backend, so it cannot run on an externally shared dashboard`);
  }
  const { DataSourceClass, components } = await importPlugin<DataSourcePlugin<DataSourceApi>>(settings.meta);
  return Object.assign(new DataSourceClass(settings), { components });
}

function getList({ pluginId, type, annotations, variables, filter }: GetDataSourceListFilters = {}) {
  const throughVariables = templateSrv
    .getVariables()
    .filter((variable) => variables && variable.type === 'datasource')
    .flatMap(({ name }) => getInstanceSettings(`\${${name}}`) ?? []);
  return [...all(), ...throughVariables]
    .filter((source) => [pluginId, type].every((wanted) => !wanted || [wanted].flat().includes(source.type)))
    .filter((source) => (!annotations || source.meta.annotations) && (filter?.(source) ?? true))
    .sort((a, b) => a.name.localeCompare(b.name));
}

export const dataSourceSrv: DataSourceSrv = {
  getInstanceSettings,
  getList,
  async get(ref, scopedVars) {
    const settings = find(ref, scopedVars);
    if (!settings) {
      // Grafana rejects with a plain object here, not with an Error.
      throw { message: `Datasource ${nameOrUid(ref)} was not found` };
    }
    const instance = instances.get(settings.uid) ?? instantiate(settings);
    instances.set(settings.uid, instance);
    return instance;
  },
  async reload() {
    config.datasources = (await backendSrv.get<FrontendSettings>('/api/frontend/settings')).datasources;
    instances.clear();
  },
  registerRuntimeDataSource: () => {},
};
