import { clamp } from '../math/statistics';

export const SECOND = 1000;
export const MINUTE = 60 * SECOND;
export const HOUR = 60 * MINUTE;
export const DAY = 24 * HOUR;

/** A half-open stretch of time, in epoch milliseconds. */
export interface Period {
  from: number;
  to: number;
}

/** `count` slots of `window` milliseconds, laid from `start`. */
export interface Grid {
  start: number;
  window: number;
  count: number;
}

/** The whole slots of a period. A part slot at its end is dropped. */
export const gridOver = ({ from, to }: Period, window: number): Grid => ({
  start: from,
  window,
  count: Math.max(0, Math.floor((to - from) / window)),
});

/** The same slots, and enough more to cover a margin at each end. */
export function widen({ start, window, count }: Grid, margin = 0): Grid {
  const more = Math.ceil(margin / window);
  return { start: start - more * window, window, count: count + 2 * more };
}

export const slotStart = (grid: Grid, slot: number): number => grid.start + slot * grid.window;

export const periodOf = (grid: Grid): Period => ({ from: grid.start, to: slotStart(grid, grid.count) });

/** The slot that holds a time. It may lie outside the grid. */
export const slotAt = (grid: Grid, time: number): number => Math.floor((time - grid.start) / grid.window);

export const slotsEndedBy = (grid: Grid, time: number): number => clamp(slotAt(grid, time), 0, grid.count);

export const slotsStartedBefore = (grid: Grid, time: number): number =>
  clamp(Math.ceil((time - grid.start) / grid.window), 0, grid.count);

/** Grids with the same window and phase share their slots. */
export const phaseOf = ({ start, window }: Grid): number => ((start % window) + window) % window;

export const overlap = (a: Period, b: Period): number => Math.max(0, Math.min(a.to, b.to) - Math.max(a.from, b.from));

/** Trims a period inward to whole windows counted from the epoch. */
export function trimToWindows({ from, to }: Period, window: number): Period {
  const start = Math.ceil(from / window) * window;
  return { from: start, to: Math.max(start, Math.floor(to / window) * window) };
}
