/**
 * Minimise `offset + cost · x` with `rowLower ≤ A x ≤ rowUpper` and `lower ≤ x ≤ upper`.
 * A missing bound is infinite.
 */
export interface LinearProgram {
  readonly offset: number;
  readonly cost: Float64Array;
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  readonly rowLower: Float64Array;
  readonly rowUpper: Float64Array;
  /** Row r of A is the entries from `rowStart[r]` up to `rowStart[r + 1]`. No column repeats in a row. */
  readonly rowStart: Int32Array;
  readonly entryColumn: Int32Array;
  readonly entryValue: Float64Array;
}

export const LP_BACK_ENDS = ['highs', 'glpk'] as const;
export type LpBackEnd = (typeof LP_BACK_ENDS)[number];
