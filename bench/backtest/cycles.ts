import type { Usage } from '../../src/engine/bill/usage';
import { countKnown } from '../../src/engine/math/statistics';
import { ABILENE, readColumns, WIKIPEDIA } from '../../tests/support/sharedData';
import { usageOf } from '../../tests/support/usage';

/** Whole cycles of real traffic, each of one series. */
export interface CycleSet {
  name: string;
  cycles: Usage[];
}

type Start = [year: number, month: number, day: number];

/** A cycle with less says little about the outcome. */
const LEAST_COVERAGE = 0.7;

function cyclesOf(file: string, window: number, starts: Start[], terms: object): Usage[] {
  const { time, ...columns } = readColumns(file);
  return starts.flatMap(([year, month, day]) => {
    const [start, end] = [Date.UTC(year, month - 1, day), Date.UTC(year, month, day)];
    const slots = time.map((at) => (at - start) / window / 1000);
    return Object.values(columns).flatMap((values) => {
      const rates = new Float64Array((end - start) / window / 1000).fill(NaN);
      slots.forEach((slot, row) => slot >= 0 && slot < rates.length && (rates[slot] = values[row]));
      const isUsable = countKnown(rates) >= LEAST_COVERAGE * rates.length && rates.some((rate) => rate > 0);
      return isUsable ? usageOf({ in: rates }, { window, ...terms }, { start }) : [];
    });
  });
}

const monthsFrom = (year: number, count: number, day: number) =>
  Array.from({ length: count }, (_, i): Start => [year, 1 + i, day]);

// prettier-ignore
const STARTS: Record<'tuning' | 'test', Record<'abilene' | 'wikipedia', Start[]>> = {
  tuning: {
    abilene: [[2004, 4, 1], [2004, 5, 1], [2004, 8, 1], [2004, 8, 10]],
    wikipedia: [...monthsFrom(2010, 35, 1), ...monthsFrom(2010, 35, 15)],
  },
  test: { abilene: [[2004, 6, 1], [2004, 7, 1]], wikipedia: monthsFrom(2013, 36, 1) },
};

/** The method and its constants were chosen on the `tuning` months. The `test` months share no day with them. */
export const cycleSets = (months: keyof typeof STARTS, terms: object = {}): CycleSet[] => [
  { name: 'Abilene', cycles: cyclesOf(ABILENE, 300, STARTS[months].abilene, terms) },
  { name: 'Wikipedia', cycles: cyclesOf(WIKIPEDIA, 3600, STARTS[months].wikipedia, terms) },
];

const ratesOf = ({ ports }: Usage) => ports[0].in?.rates ?? new Float64Array();

/** The same traffic, made to grow evenly by `growth` over each cycle. */
export const growing = ({ name, cycles }: CycleSet, growth: number): CycleSet => ({
  name: `${name}, made to grow ${growth * 100}%`,
  cycles: cycles.map((cycle) => {
    const rates = ratesOf(cycle).map((rate, slot) => rate * (1 + (growth * slot) / cycle.grid.count));
    return { ...cycle, ports: [{ name: 'port', in: { rates, marks: {}, step: cycle.grid.window } }] };
  }),
});

/** The third of the cycles whose median moves most from their first week to their last. It takes hindsight. */
export function trending({ name, cycles }: CycleSet): CycleSet {
  const middle = (rates: Float64Array) => rates.filter((rate) => rate >= 0).sort()[countKnown(rates) >> 1];
  const moves = cycles.map((cycle) => {
    const [rates, week] = [ratesOf(cycle), (7 * 86_400_000) / cycle.grid.window];
    return { cycle, move: Math.abs(Math.log(middle(rates.subarray(-week)) / middle(rates.subarray(0, week)))) || 0 };
  });
  const most = moves.sort((a, b) => b.move - a.move).slice(0, cycles.length / 3);
  return { name: `${name}, the third that trends most`, cycles: most.map(({ cycle }) => cycle) };
}
