import { PanelPlugin, type PanelPluginMeta, type PanelProps, renderTextPanelMarkdown } from '@grafana/data';
import { Text } from '@grafana/ui';
import React from 'react';

function TextPanel({ options, replaceVariables }: PanelProps<{ content?: string }>) {
  const html = renderTextPanelMarkdown(replaceVariables(options.content ?? '', {}, 'html'));
  return <div className="markdown-html" dangerouslySetInnerHTML={{ __html: html }} />;
}

/** Grafana does not publish its own panels. Text is imitated; any other is a placeholder. */
export function builtInPanel(id: string): PanelPlugin {
  const Placeholder = ({ data }: PanelProps) => (
    <Text color="secondary">
      Grafana draws its {id} panel here. Frames received: {data.series.length}.
    </Text>
  );
  const plugin = new PanelPlugin(id === 'text' ? TextPanel : Placeholder).useFieldConfig();
  plugin.meta = { id, name: id, skipDataQuery: id === 'text', info: { version: '' } } as PanelPluginMeta;
  return plugin;
}
