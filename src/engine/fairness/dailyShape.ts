import { DAY, HOUR } from '../time/grid';
import { toClock } from '../time/zone';

export const HOURS_A_DAY = DAY / HOUR;

export const hourOfDay = (time: number, zone: string): number => new Date(toClock(time, zone)).getUTCHours();

/** The mean of the samples in each hour of the day, given each one's hour. NaN where an hour has none. */
export function dailyShape(samples: Float64Array, hours: number[]): Float64Array {
  const totals = new Float64Array(HOURS_A_DAY);
  const counts = new Float64Array(HOURS_A_DAY);
  for (let slot = 0; slot < samples.length; slot++) {
    totals[hours[slot]] += samples[slot];
    counts[hours[slot]]++;
  }
  return totals.map((total, hour) => total / counts[hour]);
}

/** The share of some slots that falls in each hour of the day. */
export function sharesByHour(slots: number[], hours: number[]): Float64Array {
  const counts = new Float64Array(HOURS_A_DAY);
  slots.forEach((slot) => counts[hours[slot]]++);
  return counts.map((count) => count / slots.length);
}
