import type { Solution } from '../../problem.js';
import { createRandom } from '../../random.js';
import { assignmentCost, type Qap } from '../instance.js';
import { sideGraph, twinClasses } from '../symmetry-graph.js';
import { completeMatching, UNPLACED } from './matching.js';
import { createTabuSearch } from './tabu.js';

export interface HeuristicOptions {
  readonly seed: number;
  /** In counted work units, each roughly a millisecond. */
  readonly budget: number;
  /** Where to begin. It may break rules, repeat slots or leave items out. */
  readonly start?: ArrayLike<number>;
  readonly shouldStop: () => boolean;
  /** Called with each feasible solution that beats the earlier ones of this call. */
  readonly onImprovement?: (solution: Solution, cost: number) => void;
}

export interface HeuristicResult {
  readonly solution: Solution;
  readonly cost: number;
}

export interface QapHeuristic {
  /** The best feasible solution met, if any. The same options give the same result. */
  search(options: HeuristicOptions): HeuristicResult | undefined;
}

interface Member {
  readonly slotOf: Int32Array;
  readonly violations: number;
  readonly cost: number;
}

const STEPS_PER_ITEM = 3;
const LARGEST_POPULATION = 40;
/** The largest share of an offspring's items that take neither parent's slot. */
const MUTATION_SHARE = 0.2;
/** The population starts afresh once this many offspring for each member have failed to enter it. */
const PATIENCE = 3;

const byQuality = (first: Member, second: Member): number =>
  first.violations - second.violations || first.cost - second.cost;

/** A memetic search: short runs of tabu search improve the offspring of a small population. */
export function createQapHeuristic(qap: Qap): QapHeuristic {
  const { size } = qap;
  const itemClass = twinClasses(sideGraph(qap, 'items'));
  const slotClass = twinClasses(sideGraph(qap, 'slots'));
  const tabu = createTabuSearch(qap, itemClass, slotClass);
  const steps = STEPS_PER_ITEM * size;

  function search({
    seed,
    budget,
    start,
    shouldStop,
    onImprovement,
  }: HeuristicOptions): HeuristicResult | undefined {
    const random = createRandom(seed);
    const below = (limit: number): number => Math.floor(random() * limit);
    const runs = budget / (steps * tabu.stepUnits);
    const capacity = Math.max(2, Math.min(LARGEST_POPULATION, Math.round(Math.sqrt(runs) / 2)));
    let population: Member[] = [];
    let best: HeuristicResult | undefined;
    let penalty = tabu.costScale;
    let staleRuns = 0;
    let unitsLeft = budget;
    let going = true;
    const spend = (units: number): boolean => (going &&= (unitsLeft -= units) > 0 && !shouldStop());

    function offspring(): ArrayLike<number> {
      if (population.length < capacity) return [];
      const mother = below(capacity);
      const father = (mother + 1 + below(capacity - 1)) % capacity;
      const mutation = MUTATION_SHARE * random();
      return population[mother].slotOf.map((slot, item) =>
        random() < mutation ? UNPLACED : random() < 0.5 ? slot : population[father].slotOf[item],
      );
    }

    /** Equal costs are taken for copies, which also keeps out mirror images. */
    function admit(member: Member): void {
      const isCopy = population.some((other) => byQuality(member, other) === 0);
      const isFull = population.length === capacity;
      staleRuns++;
      if (isFull && (isCopy || byQuality(member, population[capacity - 1]) > 0)) return;
      population = [...population, member].sort(byQuality).slice(0, capacity);
      staleRuns = 0;
    }

    for (let wishes = start ?? []; going; wishes = offspring()) {
      const matching = completeMatching(qap, wishes, random);
      if (!matching) return undefined;
      // Flat landscapes like a short memory and rugged ones a long one.
      const tenure = size * 2 ** (4 * random() - 2.5);
      const result = tabu.run({ start: matching, steps, tenure, penalty, seed: below(2 ** 31), spend });
      const cost = assignmentCost(qap, result.slotOf);
      if (result.violations === 0 && cost < (best?.cost ?? Infinity)) {
        best = { solution: [...result.slotOf], cost };
        onImprovement?.(best.solution, cost);
      }
      admit({ ...result, cost });
      if (staleRuns > PATIENCE * capacity) population = [];
      // Items bound by a rule can only move together by breaking it for a step or two.
      penalty *= result.feasibleShare < 0.3 ? 2 : 0.7;
      penalty = Math.min(Math.max(penalty, 1e-6 * tabu.costScale), 4 * size * tabu.costScale);
    }
    return best;
  }

  return { search };
}
