import { Dnn } from './bounds/dnn.js';
import { GilmoreLawler } from './bounds/gilmore-lawler.js';
import { Lifted } from './bounds/lifted.js';
import { SafeBound } from './bounds/safe-bound.js';
import { createCostModel } from './cost-model.js';
import { assignmentCost, type Qap } from './instance.js';
import { initialMask, propagate } from './mask.js';
import { createSubproblem } from './subproblem.js';

export interface RootBoundOptions {
  readonly iterations?: number;
  readonly shouldStop?: () => boolean;
  readonly onBound?: (bound: number) => void;
}

export function rootBound(
  qap: Qap,
  method: 'glb' | 'rlt1-dual' | 'dnn',
  { iterations = 200, shouldStop, onBound }: RootBoundOptions = {},
): { bound: number; notes: string[] } {
  const mask = initialMask(qap);
  if (!propagate(qap, mask)) return { bound: Infinity, notes: [] };
  const model = createCostModel(qap);
  const subproblem = createSubproblem(model, mask);
  if (subproblem.size === 0) return { bound: assignmentCost(qap, subproblem.slotOf), notes: [] };
  let bound = new GilmoreLawler(model).bound(subproblem).bound;
  onBound?.(bound);
  if (method === 'glb' || subproblem.size > 45) return { bound, notes: [] };
  const lifted = new Lifted(model, subproblem);
  const dnn = method === 'dnn' ? new Dnn(lifted) : undefined;
  for (let iteration = 1; iteration <= iterations && !shouldStop?.(); iteration++) {
    if (dnn) dnn.step();
    else lifted.kernel.ascend(lifted.costs, lifted.multipliers, lifted.reduced, lifted.duals);
    if (iteration % 10 !== 0) continue;
    bound = Math.max(bound, (dnn?.safeBound() ?? new SafeBound(lifted)).evaluate().bound);
    dnn?.rebalance();
    onBound?.(bound);
  }
  return { bound, notes: [] };
}
