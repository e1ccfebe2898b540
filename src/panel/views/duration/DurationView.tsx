import React, { useMemo } from 'react';

import { isKnown } from '../../../analysis/words';
import { Chart } from '../../chart/Chart';
import { Caveats } from '../../parts/Caveats';
import { Bar, Column, Message, Sentence } from '../../parts/layout';
import { useTraffic } from '../../parts/useTraffic';
import { WholeCycleButton } from '../../parts/WholeCycleButton';
import type { ViewProps } from '../../view';
import { summaryOf } from '../statement/summary';
import { durationPlot } from './durationPlot';

export function DurationView({ results, options, height, panel }: ViewProps) {
  const { showFigures = true, showLegend = true, scale } = options;
  const [traffic, picker, caveats] = useTraffic(results);
  const plot = useMemo(() => isKnown(traffic.bill.billedRate) && durationPlot(traffic, scale), [traffic, scale]);
  return (
    <Column>
      <Bar>
        <div style={{ flex: '1 1 240px' }}>
          {plot && showFigures && height >= 240 && <Sentence>{summaryOf(traffic)}</Sentence>}
        </div>
        {picker}
      </Bar>
      {plot ? <Chart plot={plot} showLegend={showLegend && height >= 240} /> : <Message>No samples to rank.</Message>}
      <Caveats caveats={caveats} demo={results.demo}>
        <WholeCycleButton results={results} panel={panel} />
      </Caveats>
    </Column>
  );
}
