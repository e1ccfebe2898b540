import { dataFrameToJSON } from '@grafana/data';
import { sceneGraph } from '@grafana/scenes';

import type { Dashboard, Panel } from '../../model';
import { backendSrv } from '../services/backendSrv';
import type { DashboardScene } from './DashboardScene';

/** What saving does to JSON in Grafana: keys that hold null vanish, and those that hold an infinity become 0. */
export function asSaved<T>(value: T): T {
  const text = JSON.stringify(value, function (this: unknown, _key, held: unknown) {
    const isKey = !Array.isArray(this);
    return isKey && held === null ? undefined : isKey && (held === Infinity || held === -Infinity) ? 0 : held;
  });
  return JSON.parse(text);
}

/** Freezes the range, the variables and each panel's frames, and opens the result on a fresh page. */
export async function openSnapshot(scene: DashboardScene) {
  const freeze = ({ targets, timeFrom, ...panel }: Panel): Panel => {
    const { options, $data } = scene.findPanel(panel.id)?.state ?? {};
    const snapshotData = ($data?.state.data?.series ?? []).map(dataFrameToJSON);
    return { ...panel, options, snapshotData, panels: panel.panels?.map(freeze) };
  };
  const { from, to } = sceneGraph.getTimeRange(scene).state.value;
  const list = (scene.state.$variables?.state.variables ?? []).map((variable) => ({
    type: 'constant' as const,
    name: variable.state.name,
    query: String(variable.getValue()),
  }));
  const { uid, annotations, links, refresh, ...kept } = scene.saved;
  const dashboard: Omit<Dashboard, 'uid'> = {
    ...kept,
    time: { from: from.toISOString(), to: to.toISOString() },
    timepicker: { hidden: true },
    templating: { list },
    panels: kept.panels?.map(freeze),
  };
  const { key } = await backendSrv.post<{ key: string }>('/api/snapshots', { dashboard: asSaved(dashboard) });
  const theme = new URLSearchParams(location.search).get('theme');
  location.assign(`/dashboard/snapshot/${key}${theme ? `?theme=${theme}` : ''}`);
}
