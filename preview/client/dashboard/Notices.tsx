import { type SceneComponentProps, sceneGraph, SceneObjectBase } from '@grafana/scenes';
import { Icon, PanelChrome, Tooltip } from '@grafana/ui';
import { uniqBy } from 'lodash';
import React from 'react';

function NoticeIcons({ model }: SceneComponentProps<Notices>) {
  const { data } = sceneGraph.getData(model).useState();
  const notices = (data?.series ?? []).flatMap(({ meta }) => meta?.notices ?? []);
  return uniqBy(notices, 'severity').map(({ severity, text }) => (
    <Tooltip key={severity} content={text}>
      <PanelChrome.TitleItem>
        <Icon name={severity === 'info' ? 'info-circle' : 'exclamation-triangle'} title={text} />
      </PanelChrome.TitleItem>
    </Tooltip>
  ));
}

/** The frames' notices beside a panel's title. Older Grafanas show only one for each severity, and so does this. */
export class Notices extends SceneObjectBase {
  static Component = NoticeIcons;
}
