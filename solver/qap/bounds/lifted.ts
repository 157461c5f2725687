import type { Arena } from '../../kernels/arena.js';
import type { CostModel } from '../cost-model.js';
import type { Subproblem } from '../subproblem.js';
import { type BoundsKernel, takeBoundsKernel } from './kernel.js';

/**
 * A subproblem written as y'Ly, where y is 1 followed by an indicator for each allowed placement.
 * It lives in the kernel's memory, so a thread has one at a time.
 */
export class Lifted {
  readonly kernel: BoundsKernel;
  readonly arena: Arena;
  readonly order: number;
  readonly stride: number;
  /** The entries to allocate for a matrix, with zero rows up to the stride. */
  readonly area: number;
  /** The row and column of the subproblem for each index. Index 0 has neither. */
  readonly rowOf: Int32Array;
  readonly columnOf: Int32Array;
  /** Addresses: L or L - BB', the multipliers by line and index, and the bytes of compatible pairs. */
  readonly costs: number;
  readonly multipliers: number;
  readonly compatible: number;
  /** Addresses of each index's two lines. */
  readonly itemLines: number;
  readonly slotLines: number;
  /** Addresses of the outer assignment problem's reduced costs and duals. */
  readonly reduced: number;
  readonly duals: number;
  private readonly linear: number;
  private readonly flows: number;
  private readonly distances: number;

  constructor(
    readonly model: CostModel,
    readonly subproblem: Subproblem,
  ) {
    const { kernel, arena } = takeBoundsKernel();
    const { size, cells } = subproblem;
    this.kernel = kernel;
    this.arena = arena;
    const order = (this.order = cells.length + 1);
    const stride = (this.stride = Math.ceil(order / 16) * 16);
    this.area = stride * stride;
    this.rowOf = new Int32Array(stride);
    this.columnOf = new Int32Array(stride);
    const linear = new Float64Array(stride);
    cells.forEach((cell, position) => {
      this.rowOf[position + 1] = Math.floor(cell / size);
      this.columnOf[position + 1] = cell % size;
      linear[position + 1] = subproblem.linear[cell];
    });
    this.linear = arena.store(linear);
    this.flows = arena.store(this.termsOver('flow', subproblem.items));
    this.distances = arena.store(this.termsOver('distance', subproblem.slots));
    this.compatible = arena.reserve(this.area);
    this.itemLines = arena.store(this.rowOf);
    this.slotLines = arena.store(this.columnOf.map((column) => size + column));
    kernel.setShape(order, stride, size, this.itemLines, this.slotLines, this.compatible);
    if (model.pairRules.size > 0) this.applyPairRules();
    this.costs = arena.reserve(8 * this.area);
    this.multipliers = arena.allocate(8 * 2 * size * stride);
    this.reduced = arena.allocate(8 * stride);
    this.duals = arena.allocate(8 * 2 * size);
  }

  /** Sets `costs` to L, without the subproblem's constant. */
  resetCosts(): void {
    this.kernel.fillCosts(this.costs, this.linear, this.model.terms.length, this.flows, this.distances);
  }

  private termsOver(side: 'flow' | 'distance', lines: Int32Array): Float64Array {
    const { terms, qap } = this.model;
    const entries = new Float64Array(terms.length * lines.length ** 2);
    let next = 0;
    for (const term of terms) {
      for (const first of lines)
        for (const second of lines) entries[next++] = term[side][first * qap.size + second];
    }
    return entries;
  }

  private applyPairRules(): void {
    const { items, slots } = this.subproblem;
    const { order, stride, rowOf, columnOf } = this;
    const { size } = this.model.qap;
    const compatible = this.arena.bytes(this.compatible, this.area);
    const rules = Array.from(items, (item) =>
      Array.from(items, (other) => this.model.pairRules.get(item * size + other)),
    );
    for (let first = 1; first < order; first++) {
      const rulesOfItem = rules[rowOf[first]];
      for (let second = 1; second < order; second++) {
        const isForbidden =
          rulesOfItem[rowOf[second]]?.[slots[columnOf[first]] * size + slots[columnOf[second]]];
        if (isForbidden) compatible[first * stride + second] = 0;
      }
    }
  }
}
