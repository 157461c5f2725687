import type { Arena, Bytes, Doubles, Floats, Integers } from '../../kernels/arena.js';
import { addMultiple } from '../../numbers.js';
import { type CostModel, isLinear, pricedTerms } from '../cost-model.js';
import type { TriangleCosts } from '../cuts/triangles.js';
import type { QuadraticTerm } from '../instance.js';
import type { GroupCosts } from '../open-triples.js';
import { limitRemainders, type Remainder, type Subproblem } from '../subproblem.js';
import { type BoundsKernel, takeBoundsKernel } from './kernel.js';

/** What prices add to the costs. They never raise the cost of a solution, if `safe-prices.ts` made them. */
export interface Charges {
  /** For each limit, its own price. A linear one then has a price for its product with each further index. */
  readonly limits: readonly Float64Array[];
  /** What stands for the open triples. */
  readonly triples?: GroupCosts;
  /** What triangle cuts take off. */
  readonly cuts?: TriangleCosts;
}

/** A function of the placements. */
export interface LiftedCosts {
  /** By index. The first is the constant. */
  readonly linear: Float64Array;
  readonly terms: readonly QuadraticTerm[];
  readonly groupPairs?: Float64Array;
}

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
  /** L, or L - BB'. */
  readonly costs: Doubles;
  /** By line, then index. */
  readonly multipliers: Doubles;
  /** For each two indices, whether they can occur together. */
  readonly compatible: Bytes;
  /** Each index's two lines. */
  readonly itemLines: Integers;
  readonly slotLines: Integers;
  /** What each line sums to: the first spare row counts for them all. */
  readonly lineSums: Integers;
  /** Of the outer assignment problem. */
  readonly reduced: Doubles;
  readonly duals: Doubles;
  readonly gramWorkspace: Bytes;
  /** Each index's cell in `GroupCosts`. */
  private readonly groupCells: Integers;

  constructor(
    readonly model: CostModel,
    readonly subproblem: Subproblem,
  ) {
    const { kernel, arena } = takeBoundsKernel();
    const { size, cells, slots, spareRows } = subproblem;
    this.kernel = kernel;
    this.arena = arena;
    const order = (this.order = cells.length + 1);
    const stride = (this.stride = Math.ceil(order / 16) * 16);
    this.area = stride * stride;
    this.rowOf = new Int32Array(stride);
    this.columnOf = new Int32Array(stride);
    cells.forEach((cell, position) => {
      this.rowOf[position + 1] = Math.floor(cell / size);
      this.columnOf[position + 1] = cell % size;
    });
    const { groupCount = 0, groupOf } = model.triples ?? {};
    const groupCells = this.rowOf.map(
      (row, index) => row * groupCount + (groupOf?.[slots[this.columnOf[index]]] ?? 0),
    );
    const lineSums = new Int32Array(2 * size).fill(1);
    spareRows.forEach((row, rank) => (lineSums[row] = rank === 0 ? spareRows.length : 0));

    this.groupCells = arena.copy(Int32Array, groupCells);
    this.compatible = arena.scratch(Uint8Array, this.area);
    this.itemLines = arena.copy(Int32Array, this.rowOf);
    this.slotLines = arena.copy(
      Int32Array,
      this.columnOf.map((column) => size + column),
    );
    this.lineSums = arena.copy(Int32Array, lineSums);
    kernel.setShape(
      order,
      stride,
      size,
      this.itemLines.address,
      this.slotLines.address,
      this.lineSums.address,
      this.compatible.address,
    );
    if (model.pairRules.size > 0) this.applyPairRules();
    this.costs = arena.scratch(Float64Array, this.area);
    this.multipliers = arena.zeros(Float64Array, 2 * size * stride);
    this.reduced = arena.zeros(Float64Array, stride);
    this.duals = arena.zeros(Float64Array, 2 * size);
    this.gramWorkspace = arena.scratch(Uint8Array, kernel.gramWorkspaceBytes());
  }

  /** Makes a whole matrix of a triangle. */
  complete(matrix: Floats): void {
    this.kernel.completeSymmetric(matrix.address, this.order, this.stride);
  }

  /** The constant, and then each index's own cost. */
  linearOf({ constant, linear }: Pick<Remainder, 'constant' | 'linear'>): Float64Array {
    const byIndex = new Float64Array(this.stride);
    byIndex[0] = constant;
    this.subproblem.cells.forEach((cell, position) => (byIndex[position + 1] = linear[cell]));
    return byIndex;
  }

  liftGroupCosts({ constant, singles, pairs }: GroupCosts): LiftedCosts {
    const cells = this.groupCells.values;
    const linear = new Float64Array(this.order).map((_, index) =>
      index === 0 ? constant : singles[cells[index]],
    );
    return { linear, terms: [], groupPairs: pairs };
  }

  /** Sets `costs` to L: the objective with these charges, without the subproblem's constant or open triples. */
  resetCosts({ limits, triples, cuts }: Charges): void {
    const { kernel, arena, model, subproblem } = this;
    const remainders = limitRemainders(model, subproblem);
    const linear = this.linearOf({ constant: cuts?.constant ?? 0, linear: subproblem.linear });
    let groupPairs = subproblem.groupPairs?.slice();
    const add = (costs: Omit<LiftedCosts, 'terms'>, price: number): void => {
      addMultiple(linear, costs.linear, price);
      if (costs.groupPairs)
        addMultiple((groupPairs ??= new Float64Array(costs.groupPairs.length)), costs.groupPairs, price);
    };
    if (triples) add(this.liftGroupCosts(triples), 1);
    remainders.forEach((remainder, limit) => {
      if (limits[limit][0] > 0 && !isLinear(model.limits[limit]))
        add({ ...remainder, linear: this.linearOf(remainder) }, limits[limit][0]);
    });
    const ownPrices = limits.map(([price]) => price);
    this.setCosts({ linear, groupPairs, terms: [...pricedTerms(model, ownPrices), ...(cuts?.terms ?? [])] });

    const { top } = arena;
    remainders.forEach((remainder, limit) => {
      if (!isLinear(model.limits[limit]) || !limits[limit].some(Boolean)) return;
      const prices = arena.zeros(Float64Array, this.stride);
      prices.values.set(limits[limit]);
      kernel.addProducts(
        this.costs.address,
        prices.address,
        arena.copy(Float64Array, this.linearOf(remainder)).address,
      );
    });
    arena.top = top;
  }

  setCosts({ linear, terms, groupPairs }: LiftedCosts): void {
    const { kernel, arena, costs } = this;
    const { size } = this.subproblem;
    const { top } = arena;
    kernel.startCosts(costs.address, arena.copy(Float64Array, linear).address);
    const overFreeLines = arena.scratch(Float64Array, 2 * size * size);
    const scratch = arena.scratch(Float64Array, 2 * size * this.stride);
    for (const term of terms) {
      this.restrictTerm(term, overFreeLines.values);
      kernel.addTerm(costs.address, overFreeLines.address, scratch.address);
    }
    if (groupPairs) {
      const pairs = arena.copy(Float64Array, groupPairs);
      kernel.addGroupPairs(
        costs.address,
        pairs.address,
        Math.sqrt(groupPairs.length),
        this.groupCells.address,
      );
    }
    arena.top = top;
  }

  private restrictTerm({ flow, distance }: QuadraticTerm, entries: Float64Array): void {
    const { items, slots, size } = this.subproblem;
    const problemSize = this.model.qap.size;
    for (let first = 0; first < size; first++) {
      for (let second = 0; second < size; second++) {
        entries[first * size + second] = flow[items[first] * problemSize + items[second]];
        entries[(size + first) * size + second] = distance[slots[first] * problemSize + slots[second]];
      }
    }
  }

  private applyPairRules(): void {
    const { items, slots } = this.subproblem;
    const { order, stride, rowOf, columnOf } = this;
    const { size } = this.model.qap;
    const compatible = this.compatible.values;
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
