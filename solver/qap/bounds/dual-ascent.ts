import { createRandom } from '../../random.js';
import type { NodeBound } from '../subproblem.js';
import { ascentPassUnits } from './effort.js';
import type { SafeBound } from './safe-bound.js';

const SHAKE_IN_PAIR_COSTS = 4;

/** RLT1 by dual ascent: improves the multipliers of a safe bound, whether it has a factor or not. */
export class DualAscent {
  /** The work units spent so far. */
  units = 0;
  private readonly random = createRandom(1);
  private largestShake?: number;

  /** `safe` has just been evaluated, which gave the duals to start from. */
  constructor(private readonly safe: SafeBound) {
    const { arena, reduced, order } = safe.lifted;
    arena.doubles(reduced, order).fill(0);
  }

  /**
   * Plain ascent stalls well below the optimum of RLT1. With `heat` above 0, each placement first gives
   * a random amount back to its pairs; cooling from 1 to 0 over many passes gets close to the optimum.
   */
  pass(heat = 0): void {
    const { kernel, arena, costs, multipliers, reduced, duals, order, stride, subproblem } = this.safe.lifted;
    if (heat > 0) {
      this.largestShake ??= (SHAKE_IN_PAIR_COSTS * kernel.sumOfAbsolutes(costs, order * stride)) / order ** 2;
      const amounts = arena.doubles(reduced, order);
      for (let index = 1; index < order; index++)
        amounts[index] += this.random() * this.largestShake * heat ** 2;
    }
    kernel.ascend(costs, multipliers, reduced, duals);
    this.units += ascentPassUnits(order, subproblem.size);
  }

  /** The bound so far. The ascent can go on afterwards. */
  evaluate(): NodeBound {
    const { arena, reduced, order, subproblem } = this.safe.lifted;
    const amounts = arena.doubles(reduced, order).slice();
    const result = this.safe.evaluate();
    arena.doubles(reduced, order).set(amounts);
    this.units += ascentPassUnits(order, subproblem.size);
    return result;
  }
}
