import { Arena } from '../../kernels/arena.js';
import { wasmBase64 } from '../../kernels/generated/tree.js';
import { instantiateKernel } from '../../kernels/instantiate.js';
import type { CostModel } from '../cost-model.js';
import type { NodeBound, Subproblem } from '../subproblem.js';

interface TreeKernel {
  memory: WebAssembly.Memory;
  heapStart(): number;
  setProblem(size: number, terms: number, flows: number, negatedDistances: number, rules: number): void;
  layOutLevels(start: number, top: number, bottom: number): number;
  levelStride(): number;
  levelItems(size: number): number;
  levelSlots(size: number): number;
  levelLinear(size: number): number;
  levelPlacementBounds(size: number): number;
  boundTop(size: number, constant: number): number;
  probe(cutoff: number, random: number): number;
  beginSearch(cutoff: number): void;
  continueSearch(cutoff: number, workLimit: number, nodeLimit: number, slotOf: number): number;
  nodesBounded(): number;
  nodesPruned(): number;
  workDone(): number;
}

const FINISHED = 0;
const FOUND_SOLUTION = 2;
const KERNEL_WORK_PER_UNIT = 1e6;
/** How long the kernel runs before the cutoff and the stop flag are read again. */
const SLICE_UNITS = 5;
const GOLDEN_RATIO = (Math.sqrt(5) - 1) / 2;

/** The most free items of a subtree that `estimateSearch` and `search` take. */
export const MAX_SEARCH_SIZE = 64;

export interface SubtreeControl {
  cutoff(): number;
  shouldStop(): boolean;
  /** Takes a permutation that may be below the cutoff. */
  offer(solution: number[]): void;
}

/** The Gilmore-Lawler bound, and a depth-first search on it for subtrees that are cheap. */
export class GilmoreLawler {
  private readonly kernel = instantiateKernel<TreeKernel>(wasmBase64);
  private readonly arena = new Arena(this.kernel.memory, this.kernel.heapStart());
  private readonly solutionAddress: number;
  private readonly levelsAddress: number;

  constructor(private readonly model: CostModel) {
    const { arena } = this;
    const { size } = model.qap;
    const area = size * size;
    const flows = arena.allocate(8 * area * model.terms.length);
    const distances = arena.allocate(8 * area * model.terms.length);
    model.terms.forEach(({ flow, distance }, term) => {
      arena.doubles(flows + 8 * area * term, area).set(flow);
      arena.doubles(distances + 8 * area * term, area).set(distance.map((value) => -value));
    });
    const ruleTable = model.pairRules.size > 0 ? arena.allocate(4 * area) : 0;
    for (const [items, forbidden] of model.pairRules) {
      const address = arena.store(forbidden);
      arena.integers(ruleTable, area)[items] = address;
    }
    this.kernel.setProblem(size, model.terms.length, flows, distances, ruleTable);
    this.solutionAddress = arena.allocate(4 * size);
    this.levelsAddress = arena.allocate(0);
  }

  /** Work units, nodes and pruned nodes since the last call of `bound`. */
  get effort(): { work: number; nodes: number; pruned: number } {
    const { kernel } = this;
    const work = kernel.workDone() / KERNEL_WORK_PER_UNIT;
    return { work, nodes: kernel.nodesBounded(), pruned: kernel.nodesPruned() };
  }

  bound(subproblem: Subproblem): NodeBound {
    const { kernel, arena, model } = this;
    const { size, cells } = subproblem;
    arena.top = this.levelsAddress;
    arena.allocate(kernel.layOutLevels(arena.top, size, size <= MAX_SEARCH_SIZE ? 1 : size) - arena.top);
    const stride = kernel.levelStride();
    arena.integers(kernel.levelItems(size), size).set(subproblem.items);
    arena.integers(kernel.levelSlots(size), size).set(subproblem.slots);
    const linear = arena.doubles(kernel.levelLinear(size), size * stride);
    for (let row = 0; row < size; row++) {
      linear.set(subproblem.linear.subarray(row * size, (row + 1) * size), row * stride);
    }
    const bound = Math.max(kernel.boundTop(size, subproblem.constant) - model.allowance, model.floor);
    const placementBounds = new Float64Array(cells.length).fill(bound);
    const bounds = arena.doubles(kernel.levelPlacementBounds(size), size * stride);
    for (let index = 0; index < cells.length && bound < Infinity; index++) {
      const cell = cells[index];
      placementBounds[index] = bounds[Math.floor(cell / size) * stride + (cell % size)] - model.allowance;
    }
    return { bound, placementBounds };
  }

  /** The work units that `search` would take on the subproblem last bounded. Gives up far above `limit`. */
  estimateSearch(cutoff: number, limit: number): number {
    const maxProbes = Math.min(200, Math.max(4, Math.ceil(limit)));
    let total = 0;
    let probes = 0;
    while (probes < maxProbes) {
      const random = (++probes * GOLDEN_RATIO) % 1;
      total += this.kernel.probe(cutoff + this.model.allowance, random) / KERNEL_WORK_PER_UNIT;
      const isSettled = total > limit * maxProbes || total < (limit * probes) / 10;
      if (probes >= 8 && isSettled) break;
    }
    return total / probes;
  }

  /** Searches the subproblem last bounded. True if nothing in it is left below the cutoff. */
  search(subproblem: Subproblem, limits: { work: number; nodes: number }, control: SubtreeControl): boolean {
    const { kernel, arena, model, solutionAddress } = this;
    arena.integers(solutionAddress, model.qap.size).set(subproblem.slotOf);
    kernel.beginSearch(control.cutoff() + model.allowance);
    while (this.effort.work < limits.work && this.effort.nodes < limits.nodes && !control.shouldStop()) {
      const sliceEnd = kernel.workDone() + SLICE_UNITS * KERNEL_WORK_PER_UNIT;
      const status = kernel.continueSearch(
        control.cutoff() + model.allowance,
        sliceEnd,
        limits.nodes,
        solutionAddress,
      );
      if (status === FINISHED) return true;
      if (status === FOUND_SOLUTION) control.offer([...arena.integers(solutionAddress, model.qap.size)]);
    }
    return false;
  }
}
