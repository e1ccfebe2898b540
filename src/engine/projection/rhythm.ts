// What an account's past says of its future, read from its hourly means so that the window plays no part.
import { HOUR } from '../time/grid';

/** A slope is followed by half when its t statistic is this, hardly at all below, and fully well above. */
const CONVINCING = 9;

/** Fewer days than this beyond what a line needs can line up by chance. */
const LEAST_FREEDOM = 3;

/** The means of blocks of `size` values, counted back from the last. NaN where more than half is unknown. */
export function blockMeans(values: Float64Array, size: number): Float64Array {
  const means = new Float64Array(Math.floor(values.length / size));
  for (let block = 0, at = values.length % size; block < means.length; block++) {
    let total = 0;
    let known = 0;
    for (const end = at + size; at < end; at++) {
      if (!Number.isNaN(values[at])) {
        total += values[at];
        known++;
      }
    }
    means[block] = 2 * known >= size ? total / known : NaN;
  }
  return means;
}

export const slotsIn = (duration: number, window: number): number => Math.max(1, Math.round(duration / window));

/** How far values differ from those `lag` before, as a share of the traffic. NaN if no pair is known. */
function missAt(values: Float64Array, lag: number): number {
  let apart = 0;
  let total = 0;
  for (let i = lag; i < values.length; i++) {
    const pair = values[i] + values[i - lag];
    if (!Number.isNaN(pair)) {
      apart += Math.abs(values[i] - values[i - lag]);
      // Keeps an idle port, which repeats itself perfectly, from dividing by zero.
      total += pair / 2 || Number.MIN_VALUE;
    }
  }
  return apart / total;
}

/** How badly the day or the week before has foretold each hour, whichever did better: 0 for traffic that repeats. */
export function irregularityOf(rates: Float64Array, window: number): number {
  const size = slotsIn(HOUR, window);
  const hours = blockMeans(rates, size);
  const day = slotsIn(24 * HOUR, size * window);
  const misses = [day, 7 * day].filter((lag) => hours.length >= lag + day).map((lag) => missAt(hours, lag));
  const known = misses.filter((miss) => !Number.isNaN(miss));
  // With one day to go by, hours can only be held against their neighbours, which they follow about twice as well.
  return known.length > 0 ? Math.min(...known) : 2 * missAt(hours, 1);
}

/** The least-squares slope within each class of days `cycle` apart, and its t statistic squared. */
function slopeOf(days: Float64Array, cycle: number): [slope: number, tSquared: number] {
  let [freedom, xx, xy, yy] = [-1, 0, 0, 0];
  for (let first = 0; first < cycle; first++) {
    // Welford's updates, so that days which are all alike give exactly no slope.
    let [count, middle, usual] = [0, 0, 0];
    for (let day = first; day < days.length; day += cycle) {
      if (!Number.isNaN(days[day])) {
        const [dx, dy] = [day - middle, days[day] - usual];
        const weight = count / ++count;
        [middle, usual] = [middle + dx / count, usual + dy / count];
        [xx, xy, yy] = [xx + weight * dx * dx, xy + weight * dx * dy, yy + weight * dy * dy];
        freedom += count > 1 ? 1 : 0;
      }
    }
  }
  const explained = xy ** 2 / xx;
  return freedom < LEAST_FREEDOM || xy === 0 ? [0, 0] : [xy / xx, (freedom * explained) / Math.max(0, yy - explained)];
}

/**
 * The rise per day of some daily means, shrunk to nothing unless it stands well clear of the noise. It is sought over
 * all days and between like weekdays, since quiet weekends hide it from the first.
 */
export function trendOf(days: Float64Array): number {
  const [plain, weekly] = [slopeOf(days, 1), slopeOf(days, 7)];
  const [slope, tSquared] = weekly[1] > plain[1] ? weekly : plain;
  return slope / (1 + (CONVINCING ** 2 / tSquared) ** 2);
}
