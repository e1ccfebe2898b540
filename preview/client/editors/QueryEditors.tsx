import { CoreApp, DataSourcePluginContextProvider } from '@grafana/data';
import { sceneGraph, type SceneQueryRunner } from '@grafana/scenes';
import { Alert, Button, ErrorBoundaryAlert, Stack, Text } from '@grafana/ui';
import React, { useCallback } from 'react';

import { dataSourceSrv } from '../services/dataSourceSrv';
import { useLoaded } from '../useApi';

/** The data source's own editor for each of a panel's queries. */
export function QueryEditors({ runner }: { runner: SceneQueryRunner }) {
  const { queries, datasource = queries[0]?.datasource, data } = runner.useState();
  const { value: range } = sceneGraph.getTimeRange(runner).useState();
  const settings = dataSourceSrv.getInstanceSettings(datasource);
  const uid = settings?.rawRef?.uid ?? settings?.uid ?? datasource?.uid;
  const { value: source, error } = useLoaded(useCallback(() => dataSourceSrv.get(uid), [uid]));
  const Editor = source?.components?.QueryEditor;
  if (!source || !settings || !Editor) {
    return error && <Alert title={error} />;
  }
  const run = () => runner.runQueries();
  return (
    <DataSourcePluginContextProvider instanceSettings={settings}>
      {queries.map((query, index) => (
        <Stack key={query.refId} direction="column">
          <Stack justifyContent="space-between" alignItems="center">
            <Text element="h2" variant="h6">
              Query {query.refId} ({source.name})
            </Text>
            <Button size="sm" variant="secondary" onClick={run}>
              Run queries
            </Button>
          </Stack>
          <ErrorBoundaryAlert>
            <div data-testid="query-editor-row">
              <Editor
                {...{ query, queries, data, range }}
                app={CoreApp.PanelEditor}
                datasource={source}
                onRunQuery={run}
                onChange={(changed) =>
                  runner.setState({ queries: runner.state.queries.map((old, at) => (at === index ? changed : old)) })
                }
              />
            </div>
          </ErrorBoundaryAlert>
        </Stack>
      ))}
    </DataSourcePluginContextProvider>
  );
}
