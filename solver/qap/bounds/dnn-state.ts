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
}

const triangle = (row: number): number => (row * (row + 1)) >> 1;

export function captureState(lifted: Lifted, iterate: Float32Array, { weights, scale }: Scaling): DnnState {
  const { order, stride } = lifted;
  const { placements, constant } = lifted.subproblem;
  const entries = new Float32Array(triangle(order));
  for (let row = 0; row < order; row++) {
    entries.set(iterate.subarray(row * stride, row * stride + row + 1), triangle(row));
  }
  return { placements, constant, scale, weights: weights.slice(0, order), entries };
}

/**
 * Restricts an ancestor's state to this problem; undefined if it is no ancestor's.
 * A placement that has been fixed since equals index 0, so its slacks join row 0.
 */
export function restoreState(state: DnnState, lifted: Lifted, iterate: Float32Array): Scaling | undefined {
  const { order, stride } = lifted;
  const { placements, slotOf, constant } = lifted.subproblem;
  const { entries, scale } = state;
  const sources = [0];
  const fixed: number[] = [];
  state.placements.forEach((placement, position) => {
    if (placement === placements[sources.length - 1]) sources.push(position + 1);
    else if (slotOf[Math.floor(placement / slotOf.length)] === placement % slotOf.length)
      fixed.push(position + 1);
  });
  if (sources.length !== order) return undefined;

  const weights = new Float32Array(stride);
  for (let row = 0; row < order; row++) {
    weights[row] = state.weights[sources[row]];
    const start = triangle(sources[row]);
    for (let column = 0; column <= row; column++) {
      iterate[row * stride + column] = iterate[column * stride + row] = entries[start + sources[column]];
    }
  }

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

const HEADER_BYTES = 24;

export function encodeState({ placements, scale, constant, weights, entries }: DnnState): Uint8Array {
  const count = placements.length;
  const bytes = new Uint8Array(HEADER_BYTES + 4 * (count + weights.length + entries.length));
  new Float64Array(bytes.buffer, 0, 3).set([count, scale, constant]);
  new Int32Array(bytes.buffer, HEADER_BYTES, count).set(placements);
  const floats = new Float32Array(bytes.buffer, HEADER_BYTES + 4 * count);
  floats.set(weights);
  floats.set(entries, weights.length);
  return bytes;
}

/** Undefined if the bytes are no state: a warm start is only a cache. */
export function decodeState(bytes: Uint8Array): DnnState | undefined {
  if (bytes.length < HEADER_BYTES) return undefined;
  const { buffer } = new Uint8Array(bytes);
  const [count, scale, constant] = new Float64Array(buffer, 0, 3);
  const isSound = Number.isInteger(count) && count > 0 && scale > 0 && Number.isFinite(scale + constant);
  if (!isSound || bytes.length !== HEADER_BYTES + 4 * (2 * count + 1 + triangle(count + 1))) return undefined;
  const placements = new Int32Array(buffer, HEADER_BYTES, count);
  const floats = new Float32Array(buffer, HEADER_BYTES + 4 * count);
  return {
    placements,
    scale,
    constant,
    weights: floats.subarray(0, count + 1),
    entries: floats.subarray(count + 1),
  };
}
