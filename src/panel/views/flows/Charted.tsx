import React, { type PropsWithChildren } from 'react';

import { Chart } from '../../chart/Chart';
import type { Plot } from '../../chart/plot';
import { type Figure, Figures } from '../../parts/Figures';
import { Column } from '../../parts/layout';
import type { ViewProps } from '../../view';

export interface Picture {
  figures: Array<Figure | false>;
  plot: Plot;
}

/** Figures, any words, and a chart where there is room for one. */
export function Charted({ figures, plot, view, children }: PropsWithChildren<Picture & { view: ViewProps }>) {
  const { width, height, options } = view;
  const { showFigures = true, showLegend = true } = options;
  return (
    <Column>
      {showFigures && <Figures figures={figures} width={width} height={Math.min(height, 320)} />}
      {children}
      {(height >= (children ? 260 : 150) || !showFigures) && (
        <Chart plot={plot} showLegend={showLegend && height >= 220} />
      )}
    </Column>
  );
}
