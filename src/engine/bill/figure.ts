import { countKnown, highest, sum } from '../math/statistics';
import { SECOND } from '../time/grid';
import { type Side, SIDES, totalOf } from './combine';
import { applyMethod } from './methods';
import { measured, type Port, samplesOf, type Usage } from './usage';

/** One series that the contract ranks. */
export interface Ranked {
  /** Set where ports are ranked apart. */
  port?: string;
  side: Side;
  /** By slot, up to the last that has ended. NaN is not a sample. */
  samples: Float64Array;
  /** N. */
  count: number;
  rate: number;
  /** False for the lower direction under `maxOfPercentiles`. */
  billed: boolean;
}

export interface Figure {
  /** Bit/s, or NaN without samples. */
  rate: number;
  ranked: Ranked[];
}

/** The sets of ports that are ranked together. */
export const portGroups = ({ contract, ports }: Usage): Port[][] =>
  contract.ports === 'rankThenSum' && ports.length > 1 ? ports.map((port) => [port]) : [ports];

/** The billed rate: the contract's method on each series that it ranks, joined by its direction and port rules. */
export function figureOf(usage: Usage, sides = SIDES[usage.contract.direction]): Figure {
  const groups = portGroups(usage);
  const ranked = groups.flatMap((ports) => {
    const candidates = sides.flatMap((side): Ranked[] => {
      const rates = totalOf(ports, side);
      if (!rates) {
        return [];
      }
      const samples = samplesOf(rates, usage);
      const count = countKnown(samples);
      const rate = applyMethod(samples, usage.grid, usage.contract, count);
      const port = groups.length > 1 ? ports[0].name : undefined;
      return [{ port, side, samples, count, rate, billed: false }];
    });
    const top = highest(candidates.map(({ rate }) => rate));
    const winner = candidates.find(({ rate }) => rate === top);
    return candidates.map((candidate) => ({ ...candidate, billed: candidate === winner }));
  });
  const billed = ranked.filter((series) => series.billed);
  return { rate: billed.length > 0 ? sum(billed.map(({ rate }) => rate)) : NaN, ranked };
}

/** The bytes that a `volume` price charges for: those of the heavier direction, unless the contract adds the two. */
export function bytesOf(usage: Usage): number {
  const { contract, grid, ports } = usage;
  const sides = SIDES[contract.direction === 'maxPerSample' ? 'maxOfPercentiles' : contract.direction];
  const totals = sides.map((side) => sum(measured(totalOf(ports, side) ?? new Float64Array(), usage)));
  return (highest(totals) * grid.window) / SECOND / 8;
}
