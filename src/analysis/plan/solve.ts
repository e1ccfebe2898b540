import { Demand } from '../../engine/planning/Demand';
import { expectedAt, expectedOf } from '../../engine/planning/expect';
import { meanScenario } from '../../engine/planning/forecast';
import { optimise, type Optimum } from '../../engine/planning/optimise';
import type { Problem } from '../../engine/planning/problem';
import { type Outcome, uncapped } from '../../engine/planning/route';
import type { Work } from '../../engine/work';
import type { PlanOptions } from './options';

export interface Solved extends Optimum {
  demand: Demand;
  /** What the forecast comes to under the plan, and with no cap. */
  expected: Outcome;
  baseline: Outcome;
}

export function* solve(problem: Problem, { forecast }: PlanOptions): Work<Solved> {
  const scenarios = forecast === 'deterministic' ? [meanScenario(problem.scenarios)] : problem.scenarios;
  const demand = new Demand({ ...problem, scenarios });
  yield 0;
  const optimum = yield* optimise(demand);
  const expected = expectedAt(demand, optimum.caps);
  yield 1;
  return { ...optimum, demand, expected, baseline: expectedOf(demand.problem, uncapped(problem)) };
}

export const gapOf = ({ surplus, bound }: Optimum): number =>
  bound > surplus ? (bound - surplus) / Math.abs(surplus) : 0;
