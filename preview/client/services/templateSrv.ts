import type { ScopedVars, TypedVariableModel } from '@grafana/data';
import type { TemplateSrv } from '@grafana/runtime';
import { SceneDataNode, sceneGraph, type SceneObject } from '@grafana/scenes';

declare global {
  interface Window {
    __grafanaSceneContext?: SceneObject;
  }
}

const noDashboard = new SceneDataNode();

/** The panel that asks, if it said so; else the open dashboard. */
const sceneOf = (scopedVars?: ScopedVars): SceneObject =>
  scopedVars?.__sceneObject?.value.valueOf() ?? window.__grafanaSceneContext ?? noDashboard;

const variables = () => sceneOf().state.$variables?.state.variables ?? [];

export const templateSrv: TemplateSrv = {
  replace: (text = '', scopedVars, format, interpolations) =>
    sceneGraph.interpolate(sceneOf(scopedVars), text, scopedVars, format as string | undefined, interpolations),
  getVariables: () =>
    variables().map((variable) => {
      const current = { value: variable.getValue(), text: variable.getValueText?.() ?? variable.getValue() };
      return { ...variable.state, current } as unknown as TypedVariableModel;
    }),
  containsTemplate: (text = '') =>
    [...text.matchAll(/(?:\$\{?|\[\[)(\w+)/g)].some(([, name]) => variables().some(({ state }) => state.name === name)),
  updateTimeRange: () => {},
};
