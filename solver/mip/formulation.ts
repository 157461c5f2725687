import { objectiveGranularity, roundRowSides } from './divisors.js';
import { evaluateSolution, snapToDomain } from './feasibility.js';
import type { IntegerProgram } from './model.js';
import type { Formulation } from './search-space.js';

/** The first byte of a node. An unbounded LP leaves only the question of whether any solution exists. */
export const OPTIMISATION = 0;
export const FEASIBILITY = 1;

/** A user's model, whose solutions are the values of its columns. */
export function formulateModel(model: IntegerProgram, id: number): Formulation {
  const rounded = roundRowSides(model);
  return {
    id,
    program: id === FEASIBILITY ? { ...rounded, offset: 0, cost: model.cost.map(() => 0) } : rounded,
    decisions: [...model.cost.keys()].filter(
      (column) => model.integer[column] || model.semicontinuous[column],
    ),
    isSettledByDecisions: !model.integer.includes(0),
    granularity: objectiveGranularity(model),
    algorithm: 'simplex',
    solutionAt(values) {
      const solution = snapToDomain(model, values);
      const cost = evaluateSolution(model, solution);
      return cost === undefined ? undefined : { solution, cost: id === FEASIBILITY ? 0 : cost };
    },
  };
}
