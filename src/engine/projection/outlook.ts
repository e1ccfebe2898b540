import { type Bill, chargeAt } from '../bill/bill';
import { figureOf } from '../bill/figure';
import { forgivenOf } from '../bill/rank';
import type { Usage } from '../bill/usage';
import { commitOf } from '../contract/price';
import { countAbove } from '../math/statistics';
import type { Metered } from '../metering/metered';

/** Where an open cycle is heading. Rates are bit/s, and NaN is unknown. */
export interface Outlook {
  /** The figure with every remaining slot at zero: the billed rate cannot end below it. */
  floorRate: number;
  projectedRate: number;
  /** The 80% band. */
  projectedLow: number;
  projectedHigh: number;
  projectedAmount: number;
  /** Slots that may still go above the commit for free. NaN under a rule that has no such allowance. */
  burstSlotsLeft: number;
  /** When those run out at the present pace, if that is within the cycle. */
  burstEndsAt: number;
}

function withQuietEnd(usage: Usage): Usage {
  const quiet = (series?: Metered) => series && { ...series, rates: series.rates.slice().fill(0, usage.elapsed) };
  const ports = usage.ports.map((port) => ({ name: port.name, in: quiet(port.in), out: quiet(port.out) }));
  return { ...usage, ports, elapsed: usage.grid.count };
}

export function outlookOf({ usage, rate }: Bill): Outlook {
  const { method, percentile, price } = usage.contract;
  const floor = figureOf(withQuietEnd(usage));
  const level = commitOf(price) ?? rate;
  const left = floor.ranked.map(({ port, samples, count }) =>
    port === undefined ? (forgivenOf(method, count, percentile) ?? NaN) - countAbove(samples, level) : NaN
  );
  const floorRate = Number.isNaN(rate) ? NaN : floor.rate;
  const projectedRate = Math.max(rate, floorRate);
  return {
    floorRate,
    projectedRate,
    projectedLow: NaN,
    projectedHigh: NaN,
    projectedAmount: chargeAt(usage, projectedRate)?.amount ?? NaN,
    burstSlotsLeft: left.length > 0 ? Math.max(0, Math.min(...left)) : NaN,
    burstEndsAt: NaN,
  };
}
