import type { Solution } from '../problem.js';

/** The most items that a problem may have. */
export const MAX_QAP_SIZE = 512;

/**
 * Place `size` items on as many slots, minimising
 * `constant + Σ linear[i][p(i)] + Σ_terms Σ flow[i][j] · distance[p(i)][p(j)]`, diagonals included.
 * All matrices are size × size in row-major order, and may be asymmetric or negative.
 */
export interface Qap {
  readonly size: number;
  readonly constant: number;
  /** By item, then slot. */
  readonly linear?: Float64Array;
  readonly terms: readonly QuadraticTerm[];
  /** By item, then slot: 1 where the item may not go. */
  readonly forbidden?: Uint8Array;
  readonly pairRules: readonly PairRule[];
}

export interface QuadraticTerm {
  readonly flow: Float64Array;
  readonly distance: Float64Array;
}

/** Placements of two different items that may not occur together. */
export interface PairRule {
  readonly first: number;
  readonly second: number;
  /** By the first item's slot, then the second's: 1 where the combination is forbidden. */
  readonly forbidden: Uint8Array;
}

/** The cost of a permutation, whether or not it keeps the rules. */
export function assignmentCost(qap: Qap, slotOf: ArrayLike<number>): number {
  const { size } = qap;
  let cost = qap.constant;
  for (let item = 0; item < size; item++) {
    cost += qap.linear?.[item * size + slotOf[item]] ?? 0;
    for (const { flow, distance } of qap.terms) {
      for (let other = 0; other < size; other++) {
        cost += flow[item * size + other] * distance[slotOf[item] * size + slotOf[other]];
      }
    }
  }
  return cost;
}

/** Whether this is a permutation that keeps every rule. */
export function isFeasible(qap: Qap, slotOf: Solution): boolean {
  const { size } = qap;
  return (
    slotOf.length === size &&
    slotOf.every((slot) => Number.isInteger(slot) && slot >= 0 && slot < size) &&
    new Set(slotOf).size === size &&
    slotOf.every((slot, item) => !qap.forbidden?.[item * size + slot]) &&
    qap.pairRules.every((rule) => !rule.forbidden[slotOf[rule.first] * size + slotOf[rule.second]])
  );
}
