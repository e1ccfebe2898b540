import { css } from '@emotion/css';
import { locationService } from '@grafana/runtime';
import { ControlsLabel, type SceneDataLayerProvider, type SceneObject, UrlSyncContextProvider } from '@grafana/scenes';
import { Alert, Button, Stack } from '@grafana/ui';
import React, { useEffect, useMemo, useState } from 'react';
import { useParams, useSearchParams } from 'react-router-dom';

import type { Dashboard } from '../../model';
import { PanelEditor } from '../editors/PanelEditor';
import { Page } from '../Page';
import { useApi } from '../useApi';
import { DashboardScene } from './DashboardScene';
import { Links } from './Links';
import { openSnapshot } from './snapshot';

const draw = (model: SceneObject) => <model.Component key={model.state.key} model={model} />;
const drawSwitch = (layer: SceneDataLayerProvider) => (
  <Stack key={layer.state.key} gap={0}>
    <ControlsLabel htmlFor={`data-layer-${layer.state.key}`} label={layer.state.name} />
    {draw(layer)}
  </Stack>
);
const body = css({ display: 'flex', flexGrow: 1, minHeight: 0 });
const alone = css({ display: 'grid', flexGrow: 1, minHeight: 240 });

function DashboardView({ scene }: { scene: DashboardScene }) {
  const [search] = useSearchParams();
  const [active, setActive] = useState(false);
  // The dashboard must be active before its panels are, or they would not wait for its variables.
  useEffect(() => {
    const deactivate = scene.activate();
    // eslint-disable-next-line react-hooks/set-state-in-effect
    setActive(true);
    return deactivate;
  }, [scene]);

  const edited = scene.findPanel(search.get('editPanel') ?? '');
  const viewed = scene.findPanel(search.get('viewPanel') ?? '');
  // A change of a variable reaches a panel only through active parents, and the grid is not drawn around a lone panel.
  const item = (edited ?? viewed)?.parent;
  useEffect(() => {
    const deactivations = item && [item.parent!.activate(), item.activate()];
    return () => deactivations?.forEach((deactivate) => deactivate());
  }, [item]);

  const [variables, ...time] = (scene.state.controls ?? []).map(draw);
  const back = () => locationService.partial({ editPanel: null, viewPanel: null });
  const action = (
    <Button size="sm" variant="secondary" onClick={edited || viewed ? back : () => openSnapshot(scene)}>
      {edited || viewed ? 'Back to dashboard' : 'Snapshot'}
    </Button>
  );
  return (
    active && (
      <Page title={scene.saved.title} actions={action}>
        <Stack wrap="wrap" justifyContent="space-between">
          <Stack wrap="wrap">
            {variables}
            {scene.annotations.filter(({ state }) => !state.isHidden).map(drawSwitch)}
          </Stack>
          <Stack wrap="wrap">
            <Links scene={scene} />
            {!scene.saved.timepicker?.hidden && time}
          </Stack>
        </Stack>
        {edited && <PanelEditor panel={edited} />}
        {!edited && viewed && <div className={alone}>{draw(viewed)}</div>}
        {!edited && !viewed && <div className={body}>{draw(scene.state.body)}</div>}
      </Page>
    )
  );
}

/** The dashboard that the URL names, fetched from under `api`. */
export function DashboardPage({ api }: { api: string }) {
  const { value, error } = useApi<{ dashboard: Dashboard }>(`${api}/${useParams().uid}`);
  const scene = useMemo(() => value && new DashboardScene(value.dashboard), [value]);
  if (error) {
    return (
      <Page title="No dashboard">
        <Alert title={error} />
      </Page>
    );
  }
  return (
    scene && (
      <UrlSyncContextProvider key={scene.state.key} scene={scene} updateUrlOnInit createBrowserHistorySteps>
        <DashboardView scene={scene} />
      </UrlSyncContextProvider>
    )
  );
}
