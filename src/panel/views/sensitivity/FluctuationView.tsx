import React, { useMemo } from 'react';

import type { CorrelationRow, SummaryRow } from '../../../analysis/sensitivity/rows';
import type { Stored } from '../../../analysis/table';
import { formatNumber, formatRate, formatShare, isKnown, plural } from '../../../analysis/words';
import { rowsOf } from '../../../frames/results';
import { Chart } from '../../chart/Chart';
import type { Plot } from '../../chart/plot';
import { Column, Message, Sentence } from '../../parts/layout';
import type { ViewProps } from '../../view';
import { useRows } from './useRows';

const AXES = {
  meanRate: { label: 'Mean rate', format: formatRate },
  rsd: { label: 'Burstiness (RSD)' },
};

function scatter(summaries: Array<Stored<SummaryRow>>, key: keyof typeof AXES): Plot {
  const rows = summaries.filter((row) => row[key] && isKnown(row.fluctuation)).sort((a, b) => a[key]! - b[key]!);
  const values = rows.map(({ fluctuation }) => fluctuation);
  return {
    description: `Each account's fluctuation against ${AXES[key].label}`,
    x: { ...AXES[key], log: true, values: rows.map((row) => row[key]!) },
    y: { label: 'Fluctuation', format: (share) => formatShare(share, 2), log: !values.includes(0) },
    series: [{ name: 'Fluctuation', color: 'blue', look: 'points', values }],
    tooltip: (i) => ({
      heading: rows[i].account,
      rows: [
        { label: 'Mean rate', value: formatRate(rows[i].meanRate) },
        { label: 'RSD', value: formatNumber(rows[i].rsd, 2) },
      ],
    }),
  };
}

/** Which accounts' bills depend on the window: the small ones, or the bursty ones. */
export function FluctuationView({ results, width }: ViewProps) {
  const summaries = useRows<SummaryRow>(results, 'summary');
  const plots = useMemo(() => [scatter(summaries, 'meanRate'), scatter(summaries, 'rsd')], [summaries]);
  const [{ accounts, withRsd, withMeanRate }] = rowsOf<CorrelationRow>(results, 'correlation');
  if (accounts! < 3) {
    return <Message>This view compares three accounts or more, at two windows or more.</Message>;
  }
  const most = summaries.reduce((a, b) => ((b.fluctuation ?? 0) > (a.fluctuation ?? 0) ? b : a));
  return (
    <Column>
      <Sentence>
        The window matters most to {most.account} ({formatShare(most.fluctuation)}). Over {plural(accounts!, 'account')}
        , the rank correlation of fluctuation is {formatNumber(withMeanRate, 2)} with mean rate and{' '}
        {formatNumber(withRsd, 2)} with burstiness.
      </Sentence>
      <div style={{ display: 'flex', flex: 1, minHeight: 0, flexDirection: width < 560 ? 'column' : 'row' }}>
        {plots.map((plot) => (
          <Column key={plot.description}>
            <Chart plot={plot} showLegend={false} />
          </Column>
        ))}
      </div>
    </Column>
  );
}
