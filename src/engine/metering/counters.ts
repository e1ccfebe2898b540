import { type Grid, HOUR, SECOND, slotAt, slotStart } from '../time/grid';
import { alignToBorders } from './align';
import { counterContextOf, explainFall, NEIGHBOURS, WRAP } from './counterWraps';
import type { MeterSpec } from './metered';
import type { Readings } from './readings';
import type { SlotFiller } from './SlotFiller';
import { endsStall } from './stalls';
import { JITTER, type StepRun } from './steps';

/** Missed polls up to this long are spread evenly; longer ones are unknown. */
export const LONGEST_ESTIMATE = HOUR;

/** Bit/s of a rise over so many milliseconds. Dividing last keeps a round rate round, so that it never passes a commit of its size. */
export const rateOfRise = (rise: number, elapsed: number, { bitsPerUnit }: MeterSpec): number =>
  (rise * bitsPerUnit * SECOND) / elapsed;

/** How many readings from `at` on are an agent's zeros, after which it carried on from where it was. 0 for a real reset. */
function failedPolls(readings: Readings, at: number, spec: MeterSpec): number {
  const { times, values } = readings;
  const { usual = 0 } = counterContextOf(readings, at, spec);
  for (let next = at + 1; next < Math.min(values.length, at + NEIGHBOURS); next++) {
    if (values[next] >= values[at - 1]) {
      const leap = (values[next] - values[next - 1]) / (times[next] - times[next - 1]);
      const joined = (values[next] - values[at - 1]) / (times[next] - times[at - 1]);
      return leap > 100 * Math.max(usual, joined) ? next - at : 0;
    }
  }
  return 0;
}

/** Drops a counter's glitches, so that their neighbours are joined. */
export function dropBadReadings(readings: Readings, spec: MeterSpec): Readings {
  const { times, values } = readings;
  const bad = new Set<number>();
  for (let i = 1; i < values.length; i++) {
    if (values[i] < values[i - 1] && !bad.has(i - 1)) {
      const fall = explainFall(readings, i, spec);
      if (fall === 'reset') {
        for (let polls = failedPolls(readings, i, spec); polls > 0; polls--) {
          bad.add(i + polls - 1);
        }
      } else if (fall !== 'wrap') {
        bad.add(fall === 'lowReading' ? i : i - 1);
      }
    }
  }
  if (bad.size === 0) {
    return readings;
  }
  const good = (_: number, i: number) => !bad.has(i);
  const dropped = [...bad].map((i) => ({ mark: 'rejected' as const, time: times[i] }));
  return { times: times.filter(good), values: values.filter(good), flaws: [...readings.flaws, ...dropped] };
}

/** Whether a busy 32-bit counter probably went round during missed polls, which leaves its rise unknown. */
function lostCount(readings: Readings, at: number, spec: MeterSpec): boolean {
  const { narrow, usual = 0 } = counterContextOf(readings, at, spec);
  return narrow && usual * (readings.times[at] - readings.times[at - 1]) > 0.9 * WRAP;
}

/** Whether a 32-bit counter could go round twice between polls: at the port's speed, or else if it went half way. */
const mayWrapTwice = (rise: number, elapsed: number, { portSpeed, bitsPerUnit }: MeterSpec) =>
  portSpeed === undefined ? rise > WRAP / 2 : (portSpeed * elapsed) / SECOND >= WRAP * bitsPerUnit;

/** Whether missed polls leave a slot's border further than a step from a reading. Within a slot they change no byte. */
function blursBorder(grid: Grid, from: number, to: number, step: number): boolean {
  for (let border = slotStart(grid, slotAt(grid, from) + 1); border < to; border += grid.window) {
    if (border - from >= step || to - border > step) {
      return true;
    }
  }
  return false;
}

/** Lays a run of counter readings on the grid: each rate is a rise over the time that really passed. */
export function fillFromCounter(slots: SlotFiller, readings: Readings, run: StepRun, spec: MeterSpec): void {
  const { times, values } = readings;
  const { grid } = slots;
  const { first, step } = run;
  const end = Math.min(times.length, run.end + 1);
  const borders = step === grid.window ? alignToBorders(times.subarray(first, end), grid) : undefined;
  const place = (i: number) => (borders ? slotStart(grid, borders[i - first]) : times[i]);
  const expected = Math.min(step, grid.window);
  const longest = Math.max(LONGEST_ESTIMATE + expected / 2, step * JITTER);

  for (let i = first + 1; i < end; i++) {
    const elapsed = times[i] - times[i - 1];
    const to = place(i);
    // An extra poll shares a border with the one before it, and adds to the slot that ends there.
    const from = place(i - 1) < to ? place(i - 1) : to - elapsed;
    const missedPolls = to - from > expected * JITTER;
    const fell = values[i] < values[i - 1];
    if (elapsed > longest || (missedPolls && lostCount(readings, i, spec))) {
      continue;
    }
    if (fell && explainFall(readings, i, spec) !== 'wrap') {
      slots.mark('reset', to - 1, to);
      continue;
    }
    const rise = values[i] - values[i - 1] + (fell ? WRAP : 0);
    slots.add(from, to, rateOfRise(rise, elapsed, spec));
    if (fell) {
      slots.mark('wrap', to - 1, to);
    }
    if ((fell || spec.counterBits === 32) && mayWrapTwice(rise, elapsed, spec)) {
      slots.mark('wrapRisk', to - 1, to);
    }
    if (missedPolls && (step >= grid.window || blursBorder(grid, from, to, step))) {
      slots.mark('estimated', from, to);
    }
    if (step > grid.window && rise > 0) {
      slots.mark('coarse', from, to);
    }
    if (values[i - 1] === values[i - 2] && rise > 0 && endsStall(readings, i, spec, grid.window)) {
      slots.mark('stalled', to - 1, to);
    }
  }
}
