import type { DataFrameJSON } from '@grafana/data';

import type { DataSource, Query } from '../model';

/** Answers one query as Grafana's backend would. */
export async function runQuery(
  settings: DataSource,
  _query: Query,
  _range: { from: number; to: number },
  _signal: AbortSignal
): Promise<{ status: number; error?: string; frames: DataFrameJSON[] }> {
  return { status: 400, error: `The preview cannot query sources of type ${settings.type}`, frames: [] };
}
