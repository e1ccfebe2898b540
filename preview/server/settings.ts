import type { DataSourcePluginMeta, PanelPluginMeta, PluginMeta } from '@grafana/data';
import { readFileSync } from 'node:fs';
import { join, posix } from 'node:path';

import type { DataSource, FrontendSettings } from '../model';

const readManifest = (path: string): PluginMeta => JSON.parse(readFileSync(path, 'utf8'));

/** The app's children, found through its `includes`, with their paths made into URLs. */
function readPlugins(folder: string): PluginMeta[] {
  const app = readManifest(join(folder, 'plugin.json'));
  return (app.includes ?? []).flatMap(({ path }) => {
    if (!path?.endsWith('plugin.json')) {
      return [];
    }
    const meta = readManifest(join(folder, path));
    const baseUrl = posix.join('public/plugins', app.id, posix.dirname(path));
    const logo = `${baseUrl}/${meta.info.logos.small}`;
    const info = { ...meta.info, logos: { small: logo, large: logo } };
    return [{ ...meta, info, baseUrl, module: `${baseUrl}/module.js` }];
  });
}

/** Stands for the manifest of a source that Grafana itself supplies. */
function backendMeta(type: string) {
  const logo = 'public/img/icons/unicons/database.svg';
  const info = { logos: { small: logo, large: logo }, version: '' };
  return { id: type, name: type, type: 'datasource', module: '', baseUrl: '', metrics: true, backend: true, info };
}

/** What Grafana tells every page about plugins and data sources. Addresses and secrets stay on the server. */
export function frontendSettings(pluginFolder: string, sources: DataSource[]): FrontendSettings {
  const plugins = readPlugins(pluginFolder);
  const settingsOf = ({ uid, name, type, jsonData, isDefault = false, editable }: DataSource, index: number) => ({
    id: index + 1,
    uid,
    name,
    type,
    jsonData,
    isDefault,
    readOnly: !editable,
    access: 'proxy' as const,
    meta: (plugins.find(({ id }) => id === type) ?? backendMeta(type)) as DataSourcePluginMeta,
  });
  const panels = plugins.filter(({ type }) => type === 'panel') as PanelPluginMeta[];
  return {
    datasources: Object.fromEntries(sources.map(settingsOf).map((settings) => [settings.name, settings])),
    panels: Object.fromEntries(panels.map((meta) => [meta.id, meta])),
  };
}
