// Grafana's packages expect their host to supply these before anything is drawn.
import { EventBusSrv, standardEditorsRegistry, standardFieldConfigEditorRegistry } from '@grafana/data';
import { initPluginTranslations } from '@grafana/i18n';
import {
  setAppEvents,
  setBackendSrv,
  setDataSourceSrv,
  setPluginImportUtils,
  setRunRequest,
  setTemplateSrv,
} from '@grafana/runtime';
import * as unstable from '@grafana/runtime/unstable';

import { standardEditors, standardFieldOptions } from '../editors/standardEditors';
import { backendSrv } from './backendSrv';
import { dataSourceSrv } from './dataSourceSrv';
import { importPanelPlugin } from './plugins';
import { runRequest } from './runRequest';
import { templateSrv } from './templateSrv';

export async function startServices() {
  // Absent before Grafana 13.
  unstable.initializeLoggersRegistry?.();
  setAppEvents(new EventBusSrv());
  setBackendSrv(backendSrv);
  setDataSourceSrv(dataSourceSrv);
  setTemplateSrv(templateSrv);
  setRunRequest(runRequest);
  setPluginImportUtils({ importPanelPlugin, getPanelPluginFromCache: () => undefined });
  standardEditorsRegistry.setInit(() => standardEditors);
  standardFieldConfigEditorRegistry.setInit(() => standardFieldOptions);
  await initPluginTranslations('burstline-preview');
}
