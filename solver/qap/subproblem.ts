import type { CostModel } from './cost-model.js';
import type { Mask } from './mask.js';

/** What a propagated mask leaves to decide. Its rows are the free items and its columns the free slots. */
export interface Subproblem {
  readonly mask: Mask;
  readonly size: number;
  readonly items: Int32Array;
  readonly slots: Int32Array;
  /** The slot of each fixed item, and -1 for the free ones. */
  readonly slotOf: Int32Array;
  /** The cost among the fixed items. */
  readonly constant: number;
  /** By row, then column, with the cost against the fixed items. Infinity where not allowed. */
  readonly linear: Float64Array;
  /** The allowed entries of `linear`, ascending. */
  readonly cells: Int32Array;
  /** The same entries as positions in the mask. */
  readonly placements: Int32Array;
}

function fixedSlots(mask: Mask, size: number): Int32Array {
  return new Int32Array(size).map((_, item) => {
    const row = mask.subarray(item * size, (item + 1) * size);
    const first = row.indexOf(1);
    return first === row.lastIndexOf(1) ? first : -1;
  });
}

export function createSubproblem(model: CostModel, mask: Mask): Subproblem {
  const problemSize = model.qap.size;
  const slotOf = fixedSlots(mask, problemSize);
  const indices = slotOf.map((_, index) => index);
  const fixedItems = indices.filter((item) => slotOf[item] >= 0);
  const items = indices.filter((item) => slotOf[item] < 0);
  const slots = indices.filter((slot) => !slotOf.includes(slot));
  const size = items.length;

  const costAgainstFixed = (item: number, slot: number): number => {
    let cost = 0;
    for (const { flow, distance } of model.terms) {
      for (let index = 0; index < fixedItems.length; index++) {
        const other = fixedItems[index];
        cost += flow[item * problemSize + other] * distance[slot * problemSize + slotOf[other]];
      }
    }
    return cost;
  };

  let constant = model.qap.constant;
  for (const item of fixedItems) {
    constant += model.linear[item * problemSize + slotOf[item]] + costAgainstFixed(item, slotOf[item]);
  }
  const linear = new Float64Array(size * size).fill(Infinity);
  const cells = new Int32Array(size * size);
  const placements = new Int32Array(size * size);
  let count = 0;
  for (let row = 0; row < size; row++) {
    for (let column = 0; column < size; column++) {
      const placement = items[row] * problemSize + slots[column];
      if (!mask[placement]) continue;
      linear[row * size + column] = model.linear[placement] + 2 * costAgainstFixed(items[row], slots[column]);
      cells[count] = row * size + column;
      placements[count++] = placement;
    }
  }
  return {
    ...{ mask, size, items, slots, slotOf, constant, linear },
    cells: cells.subarray(0, count),
    placements: placements.subarray(0, count),
  };
}

/** What a relaxation proves about a subproblem. */
export interface NodeBound {
  readonly bound: number;
  /** For each of the subproblem's placements, a bound on the solutions that contain it. */
  readonly placementBounds: Float64Array;
}
