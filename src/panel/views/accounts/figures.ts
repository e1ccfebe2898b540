import { formatMoney, formatNumber, formatPeriod, formatRate, isKnown, plural } from '../../../analysis/words';
import type { Period } from '../../../engine/time/grid';
import type { Figure } from '../../parts/Figures';
import { type Bill, standingOf, totalsOf } from './standing';

export const periodOfBill = ({ periodStart, periodEnd }: Bill): Period => ({
  from: Number(periodStart),
  to: Number(periodEnd),
});

export const cycleOf = (bill: Bill): string => formatPeriod(periodOfBill(bill), bill.timeZone);

/** A figure for each currency. */
export const totalFigures = (bills: Bill[], label: string): Figure[] =>
  totalsOf(bills).map(({ currency, amount, projected, unfit }, _, all) => ({
    label: all.length > 1 ? `${label}, ${currency || 'no currency'}` : label,
    value: formatMoney(amount, currency),
    ...(unfit > 0
      ? { tone: 'error', note: `${plural(unfit, 'bill')} not fit for billing` }
      : { note: isKnown(projected) ? `Projected ${formatMoney(projected, currency)}` : undefined }),
  }));

export function accountsFigures(bills: Bill[]): Array<Figure | false> {
  const soFar = bills.some(({ open }) => open) ? ' so far' : '';
  if (bills.length === 1) {
    const [{ billedRate, projectedRate, status }] = bills;
    const rate: Figure = {
      label: `Billed rate${soFar}`,
      value: formatRate(billedRate, 5),
      note: isKnown(projectedRate) ? `Projected ${formatRate(projectedRate)}` : cycleOf(bills[0]),
      tone: status === 'unfit' ? 'error' : undefined,
    };
    return [rate, ...totalFigures(bills, `Amount${soFar}`)];
  }
  const standings = bills.map(standingOf);
  const counted = (standing: string, note: string): Figure | false => {
    const { length } = standings.filter((one) => one === standing);
    return standings.some(Boolean) && { label: `${standing} commit`, value: formatNumber(length), note };
  };
  const cycles = new Set(bills.map(({ periodStart }) => periodStart)).size;
  return [
    ...totalFigures(bills, `Total${soFar}`),
    !!soFar && counted('Heading over', 'Can still be helped'),
    counted('Over', soFar ? 'Whatever happens now' : 'In this cycle'),
    { label: 'Accounts', value: formatNumber(bills.length), note: cycles === 1 ? cycleOf(bills[0]) : undefined },
  ];
}
