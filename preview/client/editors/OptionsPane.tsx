import { PanelOptionsEditorBuilder, type PanelOptionsEditorItem, type StandardEditorContext } from '@grafana/data';
import { config } from '@grafana/runtime';
import { sceneGraph, type VizPanel } from '@grafana/scenes';
import { Button, CollapsableSection, ErrorBoundaryAlert, Field, Text } from '@grafana/ui';
import { cloneDeep, get, groupBy, set } from 'lodash';
import React from 'react';

type Options = Record<string, unknown>;

/** Offers the installed panels in place of one of Grafana's own, as its visualization picker does. */
const SwitchButtons = ({ panel }: { panel: VizPanel }) =>
  Object.values(config.panels).map(({ id, name }) => (
    <Button key={id} onClick={() => panel.changePluginType(id, {}, { ...panel.state.fieldConfig })}>
      Switch to {name}
    </Button>
  ));

export function OptionsPane({ panel }: { panel: VizPanel }) {
  const { options, pluginId, _pluginInstanceState: instanceState } = panel.useState();
  const { data } = sceneGraph.getData(panel).useState();
  const plugin = panel.getPlugin();
  if (!plugin || !config.panels[pluginId]) {
    return plugin && <SwitchButtons panel={panel} />;
  }

  const context: StandardEditorContext<Options> = {
    data: data?.series ?? [],
    options,
    instanceState,
    replaceVariables: panel.interpolate,
    eventBus: panel.getPanelContext().eventBus,
  };
  const builder = new PanelOptionsEditorBuilder<Options>();
  plugin.getPanelOptionsSupplier()(builder, context);
  const shown = builder.getItems().filter((item) => item.showIf?.(options, context.data) ?? true);

  const field = (item: PanelOptionsEditorItem<Options>) => (
    <Field key={item.id} label={item.name} description={item.description}>
      <item.editor
        id={`option-${item.id}`}
        item={item}
        context={context}
        value={get(options, item.path)}
        onChange={(value) => panel.onOptionsChange(set(cloneDeep(panel.state.options), item.path, value))}
      />
    </Field>
  );
  return Object.entries(groupBy(shown, (item) => item.category?.[0] ?? plugin.meta.name)).map(([category, items]) => (
    <CollapsableSection key={category} label={<Text variant="h6">{category}</Text>} isOpen>
      <ErrorBoundaryAlert>{items.map(field)}</ErrorBoundaryAlert>
    </CollapsableSection>
  ));
}
