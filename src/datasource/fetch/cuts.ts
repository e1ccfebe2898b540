import type { DataFrame } from '@grafana/data';

import type { Period } from '../../engine/time/grid';
import { SourceFailure } from './failure';
import { countRows, countRowsWithin, longestFrame } from './measure';

/** Servers cut at numbers such as 10,000 or 65,536. */
const isRound = (rows: number) => rows >= 100 && (rows % 100 === 0 || Number.isInteger(Math.log2(rows)));

/**
 * Some servers cut an answer at a row limit and say nothing. This gives a check that asks for the two halves
 * of any chunk with a round number of rows, and throws if they hold more than the whole did.
 */
export function watchForCuts(ask: (chunk: Period, signal: AbortSignal) => Promise<DataFrame[]>) {
  const verdicts = new Map<number, Promise<boolean>>();

  async function isCut(frames: DataFrame[], { from, to }: Period, signal: AbortSignal): Promise<boolean> {
    const middle = Math.floor((from + to) / 2);
    let rows = 0;
    for (const half of [
      { from, to: middle },
      { from: middle, to },
    ]) {
      rows += countRowsWithin(await ask(half, signal), half);
    }
    return rows > countRowsWithin(frames, { from, to });
  }

  return async (frames: DataFrame[], chunk: Period, signal: AbortSignal): Promise<void> => {
    const rows = [countRows(frames), longestFrame(frames)].find(isRound);
    if (rows !== undefined) {
      verdicts.set(rows, verdicts.get(rows) ?? isCut(frames, chunk, signal));
      if (await verdicts.get(rows)) {
        throw new SourceFailure(`it cuts its answers at ${rows} rows without saying so`, 'size');
      }
    }
  };
}
