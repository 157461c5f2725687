import type { Floats } from '../../kernels/arena.js';
import type { PricedTriangles } from '../cuts/triangles.js';
import type { Lifted } from './lifted.js';

/** How an iterate is stored: index a is divided by `weights[a]`, and costs by `scale`. */
export interface Scaling {
  /** One for each index, then zeros up to the stride. */
  readonly weights: Float32Array;
  readonly scale: number;
}

/** An iterate of the doubly nonnegative relaxation, in a form that any descendant can start from. */
export interface DnnState extends Scaling {
  /** The placements of indices 1, 2, …, ascending. */
  readonly placements: Int32Array;
  /** The subproblem's constant, which the iterate leaves out. */
  readonly constant: number;
  /** The iterate's lower triangle, by rows. */
  readonly entries: Float32Array;
  /** Of the limits and triples, as `Pricing` lists them. */
  readonly prices: Float32Array;
  readonly cuts: PricedTriangles;
}

/** How a problem's indices relate to those of an ancestor's state. */
export interface Lineage {
  /** The state's index for each of the problem's. */
  readonly sources: readonly number[];
  /** The state's indices whose placements have been made since. */
  readonly fixed: readonly number[];
}

const triangle = (row: number): number => (row * (row + 1)) >> 1;

/** The iterate's lower triangle, by rows. It overwrites `spare`, if there is one: new pages are slow to get. */
export function packIterate(
  { kernel, arena, order }: Lifted,
  iterate: Floats,
  spare?: Float32Array,
): Float32Array {
  const length = triangle(order);
  const packed = arena.borrow(Float32Array, length);
  kernel.packTriangle(iterate.address, packed.address);
  const entries = spare && spare.length >= length ? spare.subarray(0, length) : new Float32Array(length);
  entries.set(packed.values);
  return entries;
}

/** Undefined if the state is no ancestor's. */
export function lineageOf(state: DnnState, { model, subproblem, order }: Lifted): Lineage | undefined {
  const { placements, slotOf } = subproblem;
  const sources = [0];
  const fixed: number[] = [];
  state.placements.forEach((placement, position) => {
    if (placement === placements[sources.length - 1]) return void sources.push(position + 1);
    const item = Math.floor(placement / slotOf.length);
    const holder = slotOf.indexOf(placement % slotOf.length);
    if (holder === item || (model.isIdle[item] && model.isIdle[holder])) fixed.push(position + 1);
  });
  return sources.length === order ? { sources, fixed } : undefined;
}

/** Restricts an ancestor's iterate. A placement that has been fixed since equals index 0, so its slacks join row 0. */
export function restoreIterate(
  state: DnnState,
  { sources, fixed }: Lineage,
  lifted: Lifted,
  matrix: Floats,
): Scaling {
  const { kernel, arena, order, stride } = lifted;
  const { constant } = lifted.subproblem;
  const { entries, scale } = state;
  const weights = new Float32Array(stride);
  weights.set(sources.map((source) => state.weights[source]));
  const { top } = arena;
  kernel.gatherTriangle(
    matrix.address,
    arena.copy(Float32Array, entries).address,
    arena.copy(Int32Array, sources).address,
  );
  arena.top = top;
  const iterate = matrix.values;

  const inRowZero = (source: number): number => weights[0] / state.weights[source];
  const slackAgainstFixed = (source: number): number =>
    fixed.reduce((sum, other) => {
      const entry = entries[triangle(Math.max(source, other)) + Math.min(source, other)];
      return sum - Math.min(0, entry) * inRowZero(other);
    }, 0);
  for (let index = 1; index < order; index++) {
    iterate[index * stride] = iterate[index] -= slackAgainstFixed(sources[index]);
  }
  const amongFixed = fixed.reduce((sum, source) => sum + slackAgainstFixed(source) * inRowZero(source), 0);
  iterate[0] -=
    2 * slackAgainstFixed(0) + amongFixed + ((state.constant - constant) * weights[0] ** 2) / scale;
  return { weights, scale };
}
