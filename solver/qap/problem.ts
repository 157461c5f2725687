import type { Problem } from '../problem.js';
import { costGranularity } from './granularity.js';
import { assignmentCost, isFeasible, type Qap } from './instance.js';
import { initialMask, packMask, propagate } from './mask.js';

export function createQapProblem(qap: Qap): Problem {
  return {
    granularity: costGranularity(qap),
    hasHeuristic: true,
    roots() {
      const mask = initialMask(qap);
      const bound = propagate(qap, mask) ? -Infinity : Infinity;
      return [{ state: packMask(mask), bound, depth: 0 }];
    },
    evaluate: (solution) => (isFeasible(qap, solution) ? assignmentCost(qap, solution) : undefined),
    async createSearcher() {
      const { QapSearcher } = await import('./search/searcher.js');
      return new QapSearcher(qap);
    },
  };
}
