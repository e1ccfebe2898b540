import type { ChargedDays } from '../contract/charge';
import { type Contract, type Direction, servicePeriods } from '../contract/contract';
import type { Metered } from '../metering/metered';
import { type Grid, overlap, type Period, slotsEndedBy, slotsStartedBefore } from '../time/grid';
import { countDays, dayStarts } from '../time/zone';

export interface Port extends Partial<Record<Direction, Metered>> {
  name: string;
  /** The service of the contract that a rule put it in. */
  service?: string;
  /** Slots in which the port is not meant to have traffic, so that it is not missing. */
  absent?: SlotRange[];
}

/** One account's metered traffic in one period, with the terms that apply to it. */
export interface Usage {
  contract: Contract;
  period: Period;
  grid: Grid;
  /** How many slots have ended. The rest are never ranked. */
  elapsed: number;
  ports: Port[];
  /** The same ports, in the same order, over slots that end where `grid` starts. Only the projection reads them. */
  before?: Port[];
  /** Bytes that a `volume` price leaves uncharged, because the traffic was estimated from a sample. */
  unchargedBytes?: number;
}

export const isOpen = ({ elapsed, grid }: Usage): boolean => elapsed < grid.count;

/** Slots `first` up to but not including `end`. */
export type SlotRange = [first: number, end: number];

/** A slot is excluded if any of it is, since a few seconds of an attack can lift its mean. */
export const excludedSlots = ({ contract, grid }: Pick<Usage, 'contract' | 'grid'>): SlotRange[] =>
  contract.exclusions
    .map(({ from, to }): SlotRange => [slotsEndedBy(grid, from), slotsStartedBefore(grid, to)])
    .filter(([first, end]) => first < end);

/** The slots before the service begins, in its breaks and after it ends. */
export function outOfServiceSlots({
  contract,
  grid,
  period,
}: Pick<Usage, 'contract' | 'grid' | 'period'>): SlotRange[] {
  const ranges: SlotRange[] = [];
  let first = 0;
  for (const { from, to } of servicePeriods(contract, period)) {
    ranges.push([first, slotsStartedBefore(grid, from)]);
    first = slotsStartedBefore(grid, to);
  }
  ranges.push([first, grid.count]);
  return ranges.filter(([start, end]) => start < end);
}

/** The slots that start in a period. */
export const slotsOf = (grid: Grid, { from, to }: Period): SlotRange => [
  slotsStartedBefore(grid, from),
  slotsStartedBefore(grid, to),
];

/** The days of service that `idleDays: skip` leaves out: those that have ended with no traffic in either direction. */
export function idleDaysOf({ contract, period, grid, elapsed, ports }: Usage): Period[] {
  if (contract.idleDays !== 'skip') {
    return [];
  }
  const series = ports.flatMap((port) => [port.in ?? [], port.out ?? []].flat());
  const days = servicePeriods(contract, period).flatMap((part) =>
    dayStarts(part, contract.timeZone).map((from, i, starts) => ({ from, to: starts[i + 1] ?? part.to }))
  );
  return days.filter((day) => {
    const [first, end] = slotsOf(grid, day);
    return (
      first < end && end <= elapsed && !series.some(({ rates }) => rates.subarray(first, end).some((rate) => rate > 0))
    );
  });
}

/** A copy of the slots with some ranges set to one value, or the slots themselves if there is no range. */
function withRanges(slots: Float64Array, ranges: SlotRange[], value: number): Float64Array {
  return ranges.reduce((copy, range) => copy.fill(value, ...range), ranges.length > 0 ? slots.slice() : slots);
}

/** The slots that the contract does not look at. */
export const unmeasuredSlots = (usage: Usage): SlotRange[] => [...outOfServiceSlots(usage), ...excludedSlots(usage)];

/** The slots that have ended and that the contract looks at; NaN in the others and where nothing is known. */
export const measured = (rates: Float64Array, usage: Usage): Float64Array =>
  withRanges(rates.subarray(0, usage.elapsed), unmeasuredSlots(usage), NaN);

/** Whether the contract looks at any slot that has ended. */
export function hasMeasuredSlots(usage: Usage): boolean {
  const isWhole = unmeasuredSlots(usage).length === 0;
  return isWhole ? usage.elapsed > 0 : measured(new Float64Array(usage.elapsed), usage).includes(0);
}

/** Whether either direction of a port is known in any slot that the contract looks at. */
export const hasSamples = (port: Port, usage: Usage): boolean =>
  [port.in, port.out].some((series) => series && measured(series.rates, usage).some((rate) => !Number.isNaN(rate)));

/** The samples that are ranked, by slot, after the rules on gaps, exclusions, idle days and part months. NaN is not in N. */
export function samplesOf(rates: Float64Array, usage: Usage): Float64Array {
  const { gaps, partMonth, idleDays } = usage.contract;
  const known = measured(rates, usage);
  // Zeros stand in for missing samples, not for a missing series.
  if ((gaps === 'skip' && partMonth === 'short' && idleDays !== 'skip') || known.every(Number.isNaN)) {
    return known;
  }
  const filled = gaps === 'zero' ? known.map((rate) => rate || 0) : known;
  const idle = idleDaysOf(usage).map((day) => slotsOf(usage.grid, day));
  return withRanges(
    withRanges(filled, [...excludedSlots(usage), ...idle], NaN),
    outOfServiceSlots(usage),
    partMonth === 'zeros' && idleDays !== 'skip' ? 0 : NaN
  );
}

/** The days to charge for. A period that is not a cycle is priced as if it were one. */
export function chargedDaysOf(usage: Usage): ChargedDays {
  const { contract, period } = usage;
  const { timeZone, transition, prorate, price, idleDays } = contract;
  const ownDays = transition?.days ?? period;
  const cycleDays = countDays(transition?.whole ?? period, timeZone);
  if (!prorate && price?.per !== 'day' && idleDays !== 'skip') {
    return { days: cycleDays, cycleDays };
  }
  const served = servicePeriods(contract, ownDays).reduce((days, part) => days + countDays(part, timeZone), 0);
  const idle = idleDaysOf(usage).filter((day) => overlap(day, ownDays) > 0);
  return { days: served - idle.length, cycleDays };
}
