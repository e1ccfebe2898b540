import { dateTimeFormat } from '@grafana/data';
import React, { useMemo } from 'react';

import type { BurstRow } from '../../../analysis/bill/bursts';
import type { Stored } from '../../../analysis/table';
import { formatDuration, formatRate } from '../../../analysis/words';
import { rowsOf } from '../../../frames/results';
import { DataTable, type TableColumn } from '../../parts/DataTable';
import { Column, Message } from '../../parts/layout';
import type { ViewProps } from '../../view';

type Burst = Stored<BurstRow>;

const lengthOf = ({ start, end }: Burst) => Number(end) - Number(start);
const nameOf = ({ account, port }: Burst) => (port ? `${account} · ${port}` : account);

const columnsIn = (timeZone: string): Array<TableColumn<Burst>> => [
  { title: 'Account', text: true, from: 600, cell: nameOf, sortBy: nameOf },
  {
    title: 'Start',
    width: 164,
    text: true,
    cell: (row) => dateTimeFormat(Number(row.start), { timeZone }),
    sortBy: (row) => row.start,
  },
  { title: 'Direction', text: true, from: 750, cell: (row) => row.direction },
  { title: 'Length', from: 460, cell: (row) => formatDuration(lengthOf(row)), sortBy: lengthOf },
  { title: 'Peak', width: 104, cell: (row) => formatRate(row.peakRate), sortBy: (row) => row.peakRate },
  { title: 'Kind', width: 80, cell: (row) => (row.kind === 'billed' ? 'Billed' : 'Forgiven') },
];

export function BurstsView({ results, panel }: ViewProps) {
  const rows = useMemo(() => rowsOf<BurstRow>(results, 'bursts'), [results]);
  const columns = useMemo(() => columnsIn(panel.timeZone), [panel.timeZone]);
  return rows.length === 0 ? (
    <Message>No bursts to list.</Message>
  ) : (
    <Column>
      <DataTable label="Bursts" columns={columns} rows={rows} isMarked={({ kind }) => kind === 'billed'} />
    </Column>
  );
}
