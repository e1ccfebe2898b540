import type { Analysis } from './analysis';
import { bill, history } from './bill/bill';
import { bursts } from './bill/bursts';
import { traffic } from './bill/traffic';
import { HEAVY_ANALYSES } from './heavyRegistry';

export const ANALYSES = { bill, traffic, history, bursts, ...HEAVY_ANALYSES } satisfies Record<
  string,
  Analysis<unknown, unknown>
>;

export type AnalysisId = keyof typeof ANALYSES;

export const ANALYSIS_IDS = Object.keys(ANALYSES) as AnalysisId[];
