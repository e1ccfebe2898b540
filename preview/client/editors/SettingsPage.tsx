import {
  type DataSourceApi,
  type DataSourceInstanceSettings,
  type DataSourcePlugin,
  DataSourcePluginContextProvider,
  type DataSourceSettings,
} from '@grafana/data';
import { toDataQueryError } from '@grafana/runtime';
import { Alert, Button, ErrorBoundaryAlert } from '@grafana/ui';
import { cloneDeep } from 'lodash';
import React, { type FormEvent, useCallback, useState } from 'react';
import { useParams } from 'react-router-dom';

import { Page } from '../Page';
import { backendSrv } from '../services/backendSrv';
import { dataSourceSrv } from '../services/dataSourceSrv';
import { importPlugin } from '../services/plugins';
import { useLoaded } from '../useApi';

function SettingsForm({ settings }: { settings: DataSourceInstanceSettings }) {
  const { uid, meta, readOnly } = settings;
  const loadPlugin = useCallback(() => importPlugin<DataSourcePlugin<DataSourceApi>>(meta), [meta]);
  const Editor = useLoaded(loadPlugin).value?.components.ConfigEditor;
  const [options, setOptions] = useState({ ...settings, secureJsonFields: {} } as unknown as DataSourceSettings);
  const [outcome, setOutcome] = useState<{ status?: string; message?: string }>();

  async function saveAndTest(event: FormEvent) {
    event.preventDefault();
    setOutcome(undefined);
    try {
      if (!readOnly) {
        await backendSrv.put(`/api/datasources/uid/${uid}`, { jsonData: options.jsonData });
        await dataSourceSrv.reload();
      }
      setOutcome(await (await dataSourceSrv.get(uid)).testDatasource());
    } catch (error) {
      setOutcome({ status: 'error', message: toDataQueryError(error).message });
    }
  }

  // Grafana puts the editor inside a form too: Enter, or a button of no stated type, saves.
  return (
    <form onSubmit={saveAndTest}>
      <DataSourcePluginContextProvider instanceSettings={settings}>
        <ErrorBoundaryAlert>
          {Editor && <Editor options={cloneDeep(options)} onOptionsChange={setOptions} />}
        </ErrorBoundaryAlert>
      </DataSourcePluginContextProvider>
      {outcome && (
        <Alert
          data-testid="data-testid Data source settings page Alert"
          severity={outcome.status?.toLowerCase() === 'error' ? 'error' : 'success'}
          title={outcome.message ?? ''}
          topSpacing={2}
        />
      )}
      {Editor && <Button type="submit">{readOnly ? 'Test' : 'Save & test'}</Button>}
    </form>
  );
}

export function SettingsPage() {
  const settings = dataSourceSrv.getInstanceSettings(useParams().uid);
  return (
    <Page title={settings?.name ?? 'No data source'}>
      {settings ? <SettingsForm key={settings.uid} settings={settings} /> : <Alert title="Data source not found" />}
    </Page>
  );
}
