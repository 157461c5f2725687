import { largestAbsolute } from '../../numbers.js';
import { wasmBase64 } from '../../kernels/generated/tabu.js';
import { instantiateKernel } from '../../kernels/instantiate.js';
import type { Qap } from '../instance.js';
import { ruleTablesByItemPair } from '../symmetry-graph.js';

type Table =
  | 'flows'
  | 'distances'
  | 'linear'
  | 'itemClass'
  | 'slotClass'
  | 'firstRule'
  | 'rulePartner'
  | 'ruleTables'
  | 'slotOf'
  | 'bestSlotOf';

interface TabuKernel extends Record<Table | 'bestViolations' | 'feasibleSteps', { value: number }> {
  memory: WebAssembly.Memory;
  allocate(size: number, factors: number, symmetricFactors: number, rules: number): void;
  computeGains(firstItem: number, endItem: number): void;
  startRun(seed: number, penalty: number): void;
  advance(steps: number, tenure: number): void;
}

/** How many table cells the kernel gets through in a work unit. */
const CELLS_PER_UNIT = 2e6;

export interface TabuRun {
  /** A permutation with no forbidden placement. It may break pair rules. */
  readonly start: Int32Array;
  readonly steps: number;
  readonly tenure: number;
  /** What a broken pair rule adds to the cost. */
  readonly penalty: number;
  readonly seed: number;
  /** Is told of work units as they are spent, and ends the run by returning false. */
  readonly spend: (units: number) => boolean;
}

export interface TabuResult {
  /** The state that broke the fewest pair rules, and among those the cheapest. */
  readonly slotOf: Int32Array;
  readonly violations: number;
  /** The share of steps that broke no rule. */
  readonly feasibleShare: number;
}

export interface TabuSearch {
  /** The work units of one step. */
  readonly stepUnits: number;
  /** Roughly the most that moving one item can change the cost. Positive. */
  readonly costScale: number;
  run(run: TabuRun): TabuResult;
}

/** Costs `Σ flow[i][j] · distance[p(i)][p(j)]` over i < j. Both are symmetric, or both antisymmetric. */
interface Factor {
  readonly flow: Float64Array;
  readonly distance: Float64Array;
}

/** The symmetric (sign 1) or antisymmetric (sign -1) part of each term that has one. */
function factorsOf({ size, terms }: Qap, sign: number): Factor[] {
  const part = (matrix: Float64Array, weight: number): Float64Array =>
    matrix.map((value, cell) => {
      const mirror = (cell % size) * size + Math.floor(cell / size);
      return mirror === cell ? 0 : weight * (value + sign * matrix[mirror]);
    });
  return terms
    .map(({ flow, distance }) => ({ flow: part(flow, 1), distance: part(distance, 0.5) }))
    .filter(({ flow, distance }) => flow.some(Boolean) && distance.some(Boolean));
}

/** The linear costs with the diagonals folded in. */
function placementCosts({ size, linear, terms }: Qap): Float64Array {
  const costs = linear?.slice() ?? new Float64Array(size * size);
  for (const { flow, distance } of terms) {
    for (let cell = 0; cell < costs.length; cell++) {
      costs[cell] += flow[Math.floor(cell / size) * (size + 1)] * distance[(cell % size) * (size + 1)];
    }
  }
  return costs;
}

/** `itemClass` and `slotClass` give twins, which the search never swaps, the same number. */
export function createTabuSearch(qap: Qap, itemClass: Int32Array, slotClass: Int32Array): TabuSearch {
  const { size } = qap;
  const symmetric = factorsOf(qap, 1);
  const factors = [...symmetric, ...factorsOf(qap, -1)];
  const rules = [...ruleTablesByItemPair(qap)].sort(([first], [second]) => first - second);
  const linear = placementCosts(qap);

  const kernel = instantiateKernel<TabuKernel>(wasmBase64);
  kernel.allocate(size, factors.length, symmetric.length, rules.length);
  const { buffer } = kernel.memory;
  const integers = (table: Table, length: number): Int32Array =>
    new Int32Array(buffer, kernel[table].value, length);
  const stride = size + (size % 2);
  const storeMatrix = (table: Table, index: number, matrix: Float64Array): void => {
    const target = new Float64Array(buffer, kernel[table].value + index * size * stride * 8, size * stride);
    for (let row = 0; row < size; row++)
      target.set(matrix.subarray(row * size, (row + 1) * size), row * stride);
  };

  factors.forEach(({ flow, distance }, index) => {
    storeMatrix('flows', index, flow);
    storeMatrix('distances', index, distance);
  });
  storeMatrix(
    'linear',
    0,
    linear.map((cost, placement) => (qap.forbidden?.[placement] ? Infinity : cost)),
  );
  integers('itemClass', size).set(itemClass);
  integers('slotClass', size).set(slotClass);
  // Each rule is listed under both of its items.
  const firstRule = integers('firstRule', size + 1);
  rules.forEach(([itemPair, table], index) => {
    firstRule.fill(index + 1, Math.floor(itemPair / size) + 1);
    integers('rulePartner', rules.length)[index] = itemPair % size;
    new Uint8Array(buffer, kernel.ruleTables.value + index * size * size).set(table);
  });
  const slotOf = integers('slotOf', size);
  const bestSlotOf = integers('bestSlotOf', size);

  const stepUnits =
    ((factors.length + 0.5) * size * (size + 16) + 24 * size + 40 * rules.length + 200) / CELLS_PER_UNIT;
  const gainUnits = (0.5 * factors.length * size * (size + 8) + 8 * size + 500) / CELLS_PER_UNIT;
  const stepsPerCall = Math.ceil(0.25 / stepUnits);
  const gainsPerCall = Math.ceil(0.25 / gainUnits);
  const pairScale = factors.reduce(
    (sum, { flow, distance }) => sum + largestAbsolute(flow) * largestAbsolute(distance),
    0,
  );

  return {
    stepUnits,
    costScale: largestAbsolute(linear) + pairScale || 1,
    run({ start, steps, tenure, penalty, seed, spend }) {
      slotOf.set(start);
      let going = true;
      let item = 0;
      for (; item < size && going; item += gainsPerCall) {
        const end = Math.min(size, item + gainsPerCall);
        kernel.computeGains(item, end);
        going = spend((end - item) * gainUnits);
      }
      kernel.startRun(seed, penalty);
      let taken = 0;
      while (taken < steps && going) {
        const count = Math.min(stepsPerCall, steps - taken);
        kernel.advance(count, tenure);
        taken += count;
        going = spend(count * stepUnits);
      }
      return {
        slotOf: bestSlotOf.slice(),
        violations: kernel.bestViolations.value,
        feasibleShare: kernel.feasibleSteps.value / Math.max(1, taken),
      };
    },
  };
}
