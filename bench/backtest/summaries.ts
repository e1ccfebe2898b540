// How far a projection moves when it is made from a server's summary: the busiest slots, and hourly means.
import { billOf } from '../../src/engine/bill/bill';
import { nthHighest } from '../../src/engine/bill/rank';
import type { Port, Usage } from '../../src/engine/bill/usage';
import { mean } from '../../src/engine/math/statistics';
import { outlookOf } from '../../src/engine/projection/outlook';
import { fillFromMean } from '../../src/engine/projection/summary';
import { DAY, HOUR } from '../../src/engine/time/grid';
import { DAYS, median } from './score';

/** About as many as the server lists for a month at five minutes. */
const LISTED = 560;

/** The hours of the means lie half an hour from those of the projection, which is the worst case. */
function summarise(rates: Float64Array, window: number): Float64Array {
  const [ceiling, perHour] = [nthHighest(rates, LISTED), HOUR / window];
  const summary = rates.map((rate) => (rate < ceiling ? 0 : rate));
  for (let end = Math.ceil(perHour / 2); end < rates.length + perHour; end += perHour) {
    const first = Math.max(0, end - perHour);
    const slots = summary.subarray(first, end).map((rate) => rate || 0);
    fillFromMean(slots, mean(rates.subarray(first, end)), ceiling);
    summary.set(slots, first);
  }
  return summary.map((rate, slot) => (Number.isNaN(rates[slot]) ? NaN : rate));
}

/** Shares of the projection from every slot: the median and the 90th percentile of the move, and the band's median width. */
export function movesOnSummaries(cycles: Usage[]): { usual: number; large: number; width: number } {
  const moves = cycles.flatMap((cycle) =>
    DAYS.flatMap((days) => {
      const { window } = cycle.grid;
      const whole = { ...cycle, elapsed: (days * DAY) / window };
      const summaryOf = (port: Port, end?: number) => ({
        ...port,
        in: { ...port.in!, rates: summarise(port.in!.rates.subarray(0, end), window) },
      });
      const ports = whole.ports.map((port) => summaryOf(port, whole.elapsed));
      const summarised = { ...whole, ports, before: whole.before?.map((port) => summaryOf(port)) };
      const [exact, rough] = [whole, summarised].map((usage) => outlookOf(billOf(usage)));
      const width = (rough.projectedHigh - rough.projectedLow) / (exact.projectedHigh - exact.projectedLow);
      return width >= 0 ? { move: Math.abs(rough.projectedRate / exact.projectedRate - 1), width } : [];
    })
  );
  const sorted = Float64Array.from(moves, ({ move }) => move).sort();
  return {
    usual: median([...sorted]),
    large: sorted[Math.floor(0.9 * sorted.length)],
    width: median(moves.map(({ width }) => width)),
  };
}
