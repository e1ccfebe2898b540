import * as v from 'valibot';

import { billOf } from '../../engine/bill/bill';
import { mapEach, type Work } from '../../engine/work';
import type { Analysis, Input, Result } from '../analysis';
import { validate, wholeNumber } from '../model/validate';
import { tableOf } from '../table';
import { BILL_COLUMNS, billRow } from './billRow';
import { QUALITY_COLUMNS, qualityRow } from './qualityRow';

function* billEveryCycle({ accounts }: Input): Work<Result> {
  const cycles = accounts.flatMap(({ name, earlier, cycle }) => [...earlier, cycle].map((one) => [name, one] as const));
  const bills = yield* mapEach(cycles, ([name, cycle]) => billRow(name, cycle, billOf(cycle)));
  const quality = cycles.map(([name, cycle]) => qualityRow(name, cycle));
  return { tables: [tableOf('bill', BILL_COLUMNS, bills), tableOf('quality', QUALITY_COLUMNS, quality)] };
}

/** A row for each account. */
export const bill: Analysis = { readOptions: () => ({}), run: billEveryCycle };

const historyOptions = v.object({ cycles: v.optional(wholeNumber(1, 60), 12) });

/** A row for each account and cycle, up to and including the query's period. */
export const history: Analysis<{ cycles: number }> = {
  readOptions: (saved) => validate(historyOptions, saved, 'options'),
  needs: ({ cycles }) => ({ earlierCycles: cycles - 1 }),
  run: billEveryCycle,
};
