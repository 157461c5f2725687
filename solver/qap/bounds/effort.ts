// What the lifted bounds cost, in work units, and how large they may be. `order` is the number of allowed
// placements plus one: size² + 1 for a problem without rules.
import { platform } from '#platform';
import type { CostModel } from '../cost-model.js';
import type { Subproblem } from '../subproblem.js';
import { priceCount } from './triple-prices.js';

/** 45 free items. A step then takes about half a second, and the matrices 150 MB, which every machine has. */
const MAX_QUICK_DNN_ORDER = 2026;
/** 64 free items. Dual ascent then takes 150 MB. */
const MAX_LIFTED_ORDER = 4097;
/** For each entry of the matrix, with the copies of a warm start. */
const DNN_BYTES_PER_ENTRY = 44;
const MOST_LIMITS_WHEN_LARGE = 4;
/** The kernel's limit on its assignment problems. */
const MAX_LIFTED_SIZE = 128;
/** 64 MB: every triple of 45 items on 16 groups fits. */
const MAX_TRIPLE_PRICES = 2 ** 24;

const dnnStepUnits = (order: number): number => 0.03 + 1.2e-5 * order ** 2 + 3.2e-8 * order ** 3;
export const ascentPassUnits = (order: number, size: number): number => 0.01 + 5e-6 * order * size ** 2;
/** Factorising the dual and multiplying it out again. */
export const factorUnits = (order: number): number => 0.1 + 8e-6 * order ** 2 + 1.5e-8 * order ** 3;

/** A limit on pairs keeps a matrix of its own. */
function maxDnnOrder(limitCount = 0): number {
  const bytesPerEntry = DNN_BYTES_PER_ENTRY + Float32Array.BYTES_PER_ELEMENT * limitCount;
  const orderInMemory = Math.sqrt(platform.threads.memoryBytesEach() / bytesPerEntry);
  return Math.min(MAX_LIFTED_ORDER, Math.max(MAX_QUICK_DNN_ORDER, orderInMemory));
}

export type LiftedMethod = 'rlt1-dual' | 'dnn';

export function fits(
  method: LiftedMethod,
  model: CostModel,
  subproblem: Subproblem,
  isRecorded = false,
): boolean {
  const { size, cells, spareRows, openTriples } = subproblem;
  if (size > MAX_LIFTED_SIZE || (openTriples && priceCount(openTriples) > MAX_TRIPLE_PRICES)) return false;
  if (method === 'rlt1-dual') return cells.length < MAX_LIFTED_ORDER;
  // A certificate's factor has rows for every spare item.
  const copies = isRecorded ? Math.max(0, spareRows.length - 1) * size : 0;
  // The kernel's memory ends at 2 GB.
  const fitsLarge = (): boolean =>
    model.limits.length <= MOST_LIMITS_WHEN_LARGE && cells.length < maxDnnOrder(model.limits.length);
  return (cells.length < MAX_QUICK_DNN_ORDER || fitsLarge()) && cells.length + copies < MAX_LIFTED_ORDER;
}

/** Whether the doubly nonnegative relaxation is quick enough here to be the bound of a whole tree. */
export const suitsDnn = (model: CostModel, subproblem: Subproblem): boolean =>
  subproblem.cells.length < MAX_QUICK_DNN_ORDER && fits('dnn', model, subproblem);

/** The work of one sweep over the prices of the open triples. */
export function sweepUnits({ openTriples }: Subproblem): number {
  let units = 0;
  for (const triple of openTriples?.open ?? []) {
    const { groupsOf, triples } = openTriples!;
    const countAt = (position: number): number => groupsOf[triples.items[3 * triple + position]].length;
    units += 3e-4 + 3e-6 * countAt(0) * countAt(1) * countAt(2);
  }
  return units;
}

/** One step of the doubly nonnegative relaxation, with its limits and triples. */
export function pricedStepUnits({ limits }: CostModel, subproblem: Subproblem): number {
  const order = Math.min(subproblem.cells.length + 1, MAX_LIFTED_ORDER);
  return dnnStepUnits(order) + limits.length * 1e-6 * order ** 2 + sweepUnits(subproblem);
}

const FALLBACK_NAMES = { glb: 'Gilmore-Lawler', spectral: 'spectral', 'rlt1-dual': 'RLT1 dual ascent' };

/** Tells the user that a problem is too large for a method. */
export function fallbackNote(wanted: LiftedMethod, used?: keyof typeof FALLBACK_NAMES): string {
  const limit = Math.floor(Math.sqrt((wanted === 'dnn' ? maxDnnOrder() : MAX_LIFTED_ORDER) - 1));
  const reason = limit ** 2 + 1 < MAX_LIFTED_ORDER ? ' in the memory at hand' : '';
  const instead = used ? `the weaker ${FALLBACK_NAMES[used]} bound is` : 'weaker bounds are';
  return `The ${wanted} bound takes up to ${limit} free items${reason}, so ${instead} used above that.`;
}
