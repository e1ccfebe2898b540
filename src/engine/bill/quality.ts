import { type Direction, DIRECTIONS } from '../contract/contract';
import { countKnown, highest, sum } from '../math/statistics';
import { type Mark, MARKS, type Metered } from '../metering/metered';
import { combine, totalOf } from './combine';
import { measured, type Port, unmeasuredSlots, type Usage } from './usage';

/** Marks that describe a slot, where the others count events. */
const SLOT_MARKS: readonly Mark[] = ['estimated', 'coarse', 'overSpeed', 'wrapRisk', 'stalled', 'spread', 'idle'];

/** A series that is unknown in slots where the account has other traffic. */
export interface Absence {
  port: string;
  /** Unset when the port returned no series at all. */
  direction?: Direction;
  slots: number;
}

export interface Quality {
  /** The slots that have ended, less those excluded or outside the service. */
  expected: number;
  /** How many of those are known, in the worse of the directions that are billed. */
  known: number;
  /** `known` over `expected`, or NaN before the first slot has ended. */
  coverage: number;
  /** The widest regular spacing of the readings, in milliseconds. */
  step: number;
  marks: Record<Mark, number>;
  missing: Absence[];
  /** The slots in which any of those series is missing. */
  incomplete: number;
}

/** Where an account's data begins and ends within its period. */
export interface EmptyEnds {
  /** The first slot with data, and the one after the last. */
  first: number;
  end: number;
  /** How many expected slots lie before and after those. */
  before: number;
  after: number;
}

/** The directions that count toward an account's bill, under its own terms or those of a service. */
export const directionsBilled = ({ contract }: Usage): Direction[] =>
  DIRECTIONS.filter((side) =>
    [contract, ...(contract.services ?? [])].some(({ direction }) => direction !== (side === 'in' ? 'out' : 'in'))
  );

/** An account's traffic in its busier billed direction, slot by slot. It is NaN where nothing billed is known. */
export function billedTraffic(usage: Usage): Float64Array | undefined {
  const directions = directionsBilled(usage);
  return totalOf(usage.ports, directions.length === 1 ? directions[0] : 'max');
}

const seriesBilled = (usage: Usage): Metered[] =>
  usage.ports.flatMap((port) => directionsBilled(usage).flatMap((direction) => port[direction] ?? []));

/** How often a mark fell in each slot that has ended, over all the series that are billed. */
export function marksBySlot(usage: Usage, mark: Mark): Float64Array | undefined {
  let total: Float64Array | undefined;
  for (const { marks } of seriesBilled(usage)) {
    const counts = marks[mark];
    if (counts) {
      total ??= new Float64Array(usage.elapsed);
      for (let slot = 0; slot < total.length; slot++) {
        total[slot] += counts[slot];
      }
    }
  }
  return total && measured(total, usage).map((count) => count || 0);
}

function countMarks(usage: Usage, billed: Metered[]): Record<Mark, number> {
  const totals = {} as Record<Mark, number>;
  for (const mark of MARKS) {
    const most = SLOT_MARKS.includes(mark) ? 1 : Infinity;
    const counts = billed.some(({ marks }) => marks[mark]) ? marksBySlot(usage, mark) : undefined;
    totals[mark] = counts?.reduce((total, count) => total + Math.min(count, most), 0) ?? 0;
  }
  return totals;
}

/** A copy of some slots, with NaN where a port is not meant to have traffic. */
const whilePresent = (slots: Float64Array, { absent = [] }: Port): Float64Array =>
  absent.reduce((copy, range) => copy.fill(NaN, ...range), slots.slice());

/** 0 in each slot that should have a sample: it has ended, the contract looks at it, and the account has a port then. */
function expectedSlots(usage: Usage): Float64Array {
  const slots = measured(new Float64Array(usage.elapsed), usage);
  const { ports } = usage;
  const mayBePortless = ports.length > 0 && ports.every(({ absent }) => absent?.length);
  return (
    (mayBePortless &&
      combine(
        ports.map((port) => whilePresent(slots, port)),
        'sum'
      )) ||
    slots
  );
}

function countExpected(usage: Usage): number {
  const hasNoHoles = unmeasuredSlots(usage).length === 0 && usage.ports.some(({ absent }) => !absent);
  return hasNoHoles ? usage.elapsed : countKnown(expectedSlots(usage));
}

/** Finds the first and the last of the expected slots in which `isPresent` holds. There must be one. */
export function slotsAtEnds(usage: Usage, isPresent: (slot: number) => boolean): EmptyEnds {
  const expected = expectedSlots(usage);
  const isFound = (slot: number) => expected[slot] === 0 && isPresent(slot);
  let [first, end] = [0, expected.length];
  while (first < end && !isFound(first)) {
    first++;
  }
  while (end > first && !isFound(end - 1)) {
    end--;
  }
  return { first, end, before: countKnown(expected.subarray(0, first)), after: countKnown(expected.subarray(end)) };
}

/** The series that are unknown in slots where the account has other traffic, and how many slots lack any of them. */
function findMissing(usage: Usage): Pick<Quality, 'missing' | 'incomplete'> {
  const traffic = measured(billedTraffic(usage) ?? new Float64Array(), usage);
  const isIncomplete = new Uint8Array(traffic.length);
  const missing = usage.ports.flatMap((port): Absence[] => {
    const due = port.absent ? whilePresent(traffic, port) : traffic;
    if (!port.in && !port.out) {
      return [{ port: port.name, slots: countKnown(due) }];
    }
    return directionsBilled(usage).map((direction) => {
      const rates = port[direction]?.rates;
      let slots = 0;
      for (let slot = 0; rates && slot < due.length; slot++) {
        if (Number.isNaN(rates[slot]) && due[slot] >= 0) {
          isIncomplete[slot] = 1;
          slots++;
        }
      }
      return { port: port.name, direction, slots };
    });
  });
  return { missing: missing.filter(({ slots }) => slots > 0), incomplete: sum(isIncomplete) };
}

/** How far an account's data can be trusted, in the directions that its contract bills. */
export function qualityOf(usage: Usage): Quality {
  const { ports } = usage;
  const expected = countExpected(usage);
  const knownIn = (rates?: Float64Array) => (rates ? Math.min(expected, countKnown(measured(rates, usage))) : 0);
  const billed = seriesBilled(usage);

  const isWhole = billed.length > 0 && billed.every(({ rates }) => knownIn(rates) === expected);
  const byDirection = isWhole ? [expected] : directionsBilled(usage).map((side) => knownIn(totalOf(ports, side)));
  const present = byDirection.filter((known) => known > 0);
  const known = present.length > 0 ? Math.min(...present) : 0;
  const lacksNothing = isWhole && ports.every((port) => port.in ?? port.out);
  return {
    expected,
    known,
    coverage: known / expected,
    step: highest(billed.map(({ step }) => step)),
    marks: countMarks(usage, billed),
    ...(lacksNothing ? { missing: [], incomplete: 0 } : findMissing(usage)),
  };
}
