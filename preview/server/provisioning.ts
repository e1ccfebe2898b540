import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'yaml';

import { type Dashboard, type DataSource, messageOf } from '../model';

/** As Grafana does in every provisioned text: `$NAME` and `${NAME}` come from the environment, and `$$` is `$`. */
export const expand = (text: string, environment: NodeJS.ProcessEnv): string =>
  text.replace(/\$(?:\$|(\w+)|\{([^}]*)\})/g, (match, bare?: string, braced?: string) =>
    match === '$$' ? '$' : (environment[bare ?? braced ?? ''] ?? '')
  );

function readEach<T>(folder: string, ending: RegExp, read: (text: string) => T): T[] {
  const names = existsSync(folder) ? readdirSync(folder).filter((name) => ending.test(name)) : [];
  return names.sort().map((name) => {
    try {
      return read(readFileSync(join(folder, name), 'utf8'));
    } catch (error) {
      throw new Error(`${join(folder, name)}: ${messageOf(error)}`);
    }
  });
}

export const withDefaults = (source: Partial<DataSource>) => ({ url: '', jsonData: {}, ...source }) as DataSource;

export function readDataSources(folder: string, environment: NodeJS.ProcessEnv): DataSource[] {
  const expandText = (_key: unknown, value: unknown) =>
    typeof value === 'string' ? expand(value, environment) : value;
  return readEach(folder, /\.ya?ml$/, (text): DataSource[] => parse(text, expandText)?.datasources ?? [])
    .flat()
    .map(withDefaults);
}

export const readDashboards = (folder: string): Dashboard[] => readEach(folder, /\.json$/, JSON.parse);
