import type { PanelProps } from '@grafana/data';
import { Button } from '@grafana/ui';
import React from 'react';

import type { Results } from '../../frames/results';

/** On plain series that cover part of the cycle, the remedy in one click. */
export const WholeCycleButton = ({ results, panel }: { results: Results; panel: PanelProps }) =>
  results.caveats.some(({ kind }) => kind === 'range') && (
    <Button size="sm" variant="secondary" onClick={() => panel.onChangeTimeRange(results.period)}>
      Show the whole cycle
    </Button>
  );
