import type { Calendar } from '../time/cycle';
import type { Period } from '../time/grid';
import type { Price } from './price';

/** Methods that pick a place in the sorted samples, and so forgive a number of them. */
export const RANK_METHODS = ['discard', 'continuous', 'rrdtool', 'librenms', 'cacti', 'graphite'] as const;
export const METHODS = [...RANK_METHODS, 'enhanced95', 'dailyPeakMean', 'dailyPercentileMean', 'mean'] as const;
export const DIRECTION_RULES = ['maxOfPercentiles', 'maxPerSample', 'sum', 'in', 'out'] as const;
export const PORT_RULES = ['sumThenRank', 'rankThenSum'] as const;
export const GAP_RULES = ['skip', 'zero'] as const;
export const PART_MONTH_RULES = ['short', 'zeros'] as const;
export const DIRECTIONS = ['in', 'out'] as const;

export type RankMethod = (typeof RANK_METHODS)[number];
export type Method = (typeof METHODS)[number];
export type DirectionRule = (typeof DIRECTION_RULES)[number];
export type Direction = (typeof DIRECTIONS)[number];

export interface Exclusion extends Period {
  reason: string;
}

/** The terms of one account for one cycle, checked and with every default filled in. Plain JSON. */
export interface Contract extends Calendar {
  percentile: number;
  /** Seconds. */
  window: number;
  method: Method;
  direction: DirectionRule;
  ports: (typeof PORT_RULES)[number];
  gaps: (typeof GAP_RULES)[number];
  exclusions: Exclusion[];
  /** Ports that must be there, so that one which returns no series at all can be named as missing. */
  expectedPorts: string[];
  /** When the service begins and ends, if that may be within a cycle. */
  service: Partial<Period>;
  /** Whether the days outside the service leave N, or are ranked as zeros. */
  partMonth: (typeof PART_MONTH_RULES)[number];
  /** Whether a part month is charged by its days. */
  prorate: boolean;
  price?: Price;
}

export const isRankMethod = (method: Method): method is RankMethod => RANK_METHODS.some((name) => name === method);

/** The part of a period in which the service runs. It may be empty. */
export function servicePeriod({ service }: Contract, period: Period): Period {
  const from = Math.max(period.from, service.from ?? -Infinity);
  return { from, to: Math.max(from, Math.min(period.to, service.to ?? Infinity)) };
}
