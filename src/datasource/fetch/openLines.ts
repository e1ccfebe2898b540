import type { ScopedVars } from '@grafana/data';

import type { Want } from '../../analysis/input/feed';
import type { Source } from '../../analysis/model/source';
import { MINUTE, phaseOf, SECOND } from '../../engine/time/grid';
import { durationOf } from '../../frames/read/averaging';
import { textOf } from '../adapters/adapter';
import { Line, settingsOf } from './Line';
import { findUpstream } from './upstream';

const commonFactor = (a: number, b: number): number => (b === 0 ? a : commonFactor(b, a % b));

/** Sources lay their steps from the epoch. Hourly slots in India start on the half hour, and so need half-hour steps. */
function stepFor({ grid, finest }: Want, minInterval: number): number {
  const aligned = commonFactor(grid.window, phaseOf(grid));
  const usual = aligned >= MINUTE ? aligned : grid.window;
  return finest ? Math.min(usual, minInterval || SECOND) : usual;
}

/** A line for each of a source's queries, in their order. */
export async function openLines(source: Source, want: Want, scopedVars: ScopedVars): Promise<Line[]> {
  const upstream = await findUpstream(source.datasource, scopedVars);
  if (source.queries.length === 0) {
    throw new Error(`The source "${upstream.name}" has no query yet. Add one that returns the traffic.`);
  }
  const step = source.step
    ? Math.ceil(source.step * SECOND)
    : stepFor(want, durationOf(textOf(settingsOf(upstream).timeInterval)));
  const wanted = { step, isStepSet: source.step !== undefined, window: want.grid.window, values: source.values };
  return source.queries.map(({ query }) => new Line(upstream, query, wanted, scopedVars));
}
