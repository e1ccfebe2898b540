import type { Score } from '../../../analysis/plan/rows';
import type { Stored } from '../../../analysis/table';
import { formatBytes, formatMoney, formatShare, type Maybe } from '../../../analysis/words';
import type { Strategy } from '../../../engine/planning/replay';
import type { Key } from '../../chart/plot';
import type { Figure } from '../../parts/Figures';

export type Scored = Stored<Score & { currency: string }>;

/** A small share keeps two decimals, so that it does not read as none. */
export const formatHeldBack = (share: Maybe): string =>
  share && share < 0.0001 ? '<0.01%' : formatShare(share, Number(share) < 0.1 ? 2 : 1);

/** One figure for both, so that no panel is small enough to show a saving alone. */
export const savingFigure = (label: string, { saving, heldBack, heldBackBytes, currency }: Scored): Figure => ({
  label: `${label}, ${formatHeldBack(heldBack)} held back`,
  value: formatMoney(saving, currency),
  note: `${formatBytes(heldBackBytes)} not delivered`,
});

export const STRATEGY_KEYS: Record<Strategy, Key & { meaning: string }> = {
  baseline: { name: 'Baseline', color: 'gray', meaning: 'No cap' },
  deterministic: { name: 'Deterministic', color: 'blue', look: 'dashed', meaning: 'For the mean of two cycles' },
  stochastic: { name: 'Stochastic', color: 'green', meaning: 'For either of two cycles' },
  ideal: { name: 'Ideal', color: 'purple', look: 'dotted', meaning: 'Demand known in advance' },
};

export const NO_REPLAY =
  'Nothing was replayed. That takes one account, a closed cycle with traffic before it, and "Cycles to replay" above 0.';
