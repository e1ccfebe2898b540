import { commitOf } from '../../engine/contract/price';
import { sum } from '../../engine/math/statistics';
import { tradeOff } from '../../engine/planning/expect';
import { forgivenBy, type Problem } from '../../engine/planning/problem';
import { highestAmount } from '../../engine/planning/route';
import { type Work, workThrough } from '../../engine/work';
import type { Cycle } from '../analysis';
import type { PlanOptions } from './options';
import type { Market } from './providers';
import { type Bare, type OfferRow, type PlanRow, scoreOf, type SummaryRow, toRate, type TradeOffRow } from './rows';
import { sideOf, type Situation } from './situation';
import { gapOf, solve, type Solved } from './solve';

export function planRows({ demand: { problem }, caps, surplus, expected }: Solved): Array<Bare<PlanRow>> {
  const [forgiven, safe] = [forgivenBy(problem), forgivenBy(problem, problem.margin)];
  return problem.providers.map((provider, i) => ({
    provider: provider.name,
    cap: toRate(caps[i]),
    expectedSurplus: surplus,
    freeSlots: forgiven[i],
    reservedSlots: forgiven[i] - safe[i],
    commitRate: commitOf(provider.price),
    capacity: toRate(provider.capacity),
    trafficShare: expected.bytes[i] / sum(expected.bytes),
    expectedAmount: expected.amounts[i],
    highestAmount: highestAmount(provider, caps[i], problem),
  }));
}

export const summaryRow = (
  { period, contract }: Cycle,
  { value, valuePerGB }: Situation,
  solved: Solved,
  { forecast }: PlanOptions
): Bare<SummaryRow> => ({
  periodStart: period.from,
  periodEnd: period.to,
  timeZone: contract.timeZone,
  window: contract.window,
  side: sideOf(contract),
  forecast,
  value,
  valuePerGB,
  cap: toRate(sum(solved.caps)),
  ...scoreOf(solved.expected, solved.baseline),
  baselineRate: toRate(sum(solved.baseline.billedRates)),
  baselineCost: solved.baseline.cost,
  expectedSurplus: solved.surplus,
  surplusBound: solved.bound,
  gap: gapOf(solved),
});

export function* tradeOffRows({ demand, caps, baseline }: Solved): Work<Array<Bare<TradeOffRow>>> {
  const points = yield* tradeOff(demand, caps, sum(baseline.billedRates));
  return points.map((point) => ({
    cap: toRate(point.cap),
    ...scoreOf(point, baseline),
    valueLost: baseline.utility - point.utility,
    optimum: point.cap === sum(caps),
  }));
}

/** Each offer under its own best plan, after the present terms. Savings are against those terms with no cap. */
export function* offerRows(
  problem: Problem,
  present: Solved,
  { offers, providers }: Market,
  options: PlanOptions
): Work<Array<Bare<OfferRow>>> {
  const others = yield* workThrough(offers, (offer) => solve({ ...problem, providers: offer.providers }, options));
  const terms =
    offers.length > 0 ? [{ name: 'Present terms', provider: offers[0].provider, providers }, ...offers] : [];
  const rows = terms.map((offer, i) => {
    const { caps, expected, baseline } = i === 0 ? present : others[i - 1];
    const { name, price } = offer.providers[offer.provider];
    return {
      offer: offer.name,
      provider: name,
      commitRate: commitOf(price),
      cap: toRate(caps[offer.provider]),
      ...scoreOf(expected, present.baseline),
      uncappedCost: baseline.cost,
    };
  });
  const [best] = [...rows].sort((a, b) => b.surplus - a.surplus);
  const [cheapest] = [...rows].sort((a, b) => a.uncappedCost - b.uncappedCost);
  return rows.map((row) => ({ ...row, best: row === best, bestUncapped: row === cheapest }));
}
