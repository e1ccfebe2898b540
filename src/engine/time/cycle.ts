import type { Period } from './grid';
import { fromClock, toClock } from './zone';

export interface Calendar {
  /** The day of the month on which a cycle starts. A shorter month uses its last day. */
  cycleDay: number;
  timeZone: string;
}

function cycleStart(year: number, month: number, { cycleDay, timeZone }: Calendar): number {
  const lastDay = new Date(Date.UTC(year, month, 0)).getUTCDate();
  return fromClock(Date.UTC(year, month - 1, Math.min(cycleDay, lastDay)), timeZone);
}

/** The cycle that starts in a month, from local midnight to local midnight. Months outside 1 to 12 roll over. */
export const cycleStartingIn = (year: number, month: number, calendar: Calendar): Period => ({
  from: cycleStart(year, month, calendar),
  to: cycleStart(year, month + 1, calendar),
});

/** The cycle that holds a time, or the one `shift` cycles after it. */
export function cycleAt(time: number, calendar: Calendar, shift = 0): Period {
  const clock = new Date(toClock(time, calendar.timeZone));
  const year = clock.getUTCFullYear();
  const month = clock.getUTCMonth() + 1;
  return cycleStartingIn(year, month + shift - (time < cycleStart(year, month, calendar) ? 1 : 0), calendar);
}

/** The name by which a query asks for a cycle: the month it starts in, such as `2026-03`. */
export const cycleName = (cycle: Period, timeZone: string): string =>
  new Date(toClock(cycle.from, timeZone)).toISOString().slice(0, 7);
