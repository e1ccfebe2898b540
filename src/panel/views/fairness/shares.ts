import type { FairnessRow, SummaryRow } from '../../../analysis/fairness/rows';
import type { Stored } from '../../../analysis/table';
import { formatMoney, formatPeriod, isKnown, type Maybe, UNKNOWN } from '../../../analysis/words';
import { type Results, rowsOf } from '../../../frames/results';

export type Share = Stored<FairnessRow>;
export type Summary = Stored<SummaryRow>;

/** The answer to the first query. Shares are of one provider, so those of two queries cannot be put together. */
export function sharesIn(results: Results) {
  const own = { ...results, frames: results.frames.filter(({ refId }) => refId === results.frames[0].refId) };
  return { own, rows: rowsOf<FairnessRow>(own, 'fairness'), summary: rowsOf<SummaryRow>(own, 'summary')[0] };
}

export const periodName = ({ periodStart, periodEnd, timeZone }: Summary): string =>
  formatPeriod({ from: Number(periodStart), to: Number(periodEnd) }, timeZone);

/** With fixed decimals, so that a column of them lines up. */
export const formatRatio = (ratio: Maybe): string => (isKnown(ratio) ? ratio.toFixed(2) : UNKNOWN);

/** 0.92303 is "92.30". */
export const formatPercentile = (fraction: Maybe): string => formatRatio(100 * (fraction ?? NaN));

export const formatChange = (change: Maybe, currency: string): string =>
  `${Number(change) > 0 ? '+' : ''}${formatMoney(change, currency)}`;

/** An order for `sort`, with the unknown last. */
export const ascendingBy =
  <Row>(figureOf: (row: Row) => Maybe) =>
  (a: Row, b: Row): number =>
    (figureOf(a) ?? Number.MAX_VALUE) - (figureOf(b) ?? Number.MAX_VALUE);
