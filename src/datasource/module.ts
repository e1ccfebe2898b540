import { DataSourcePlugin } from '@grafana/data';

import { DataSource } from './DataSource';
import { QueryEditor } from './editors/QueryEditor';
import { SettingsEditor } from './editors/settings/SettingsEditor';

export const plugin = new DataSourcePlugin(DataSource).setQueryEditor(QueryEditor).setConfigEditor(SettingsEditor);
