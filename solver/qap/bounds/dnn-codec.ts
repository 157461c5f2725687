import { concatBytes, dataViewOf } from '../../../platform/binary.js';
import { NO_TRIANGLES, type PricedTriangles, TRIANGLE_LENGTH } from '../cuts/triangles.js';
import type { DnnState } from './dnn-state.js';

const HEADER_BYTES = 24;
/** Leads a state that has cuts. One without begins with a whole number as a double, whose first word is 0. */
const CUTS_TAG = 0x31747563;

function encodeIterate({ placements, scale, constant, weights, entries, prices }: DnnState): Uint8Array {
  const count = placements.length;
  const bytes = new Uint8Array(HEADER_BYTES + 4 * (count + weights.length + entries.length + prices.length));
  new Float64Array(bytes.buffer, 0, 3).set([count, scale, constant]);
  new Int32Array(bytes.buffer, HEADER_BYTES, count).set(placements);
  const floats = new Float32Array(bytes.buffer, HEADER_BYTES + 4 * count);
  floats.set(weights);
  floats.set(entries, weights.length);
  floats.set(prices, weights.length + entries.length);
  return bytes;
}

function decodeIterate(bytes: Uint8Array, cuts: PricedTriangles): DnnState | undefined {
  if (bytes.length < HEADER_BYTES) return undefined;
  const { buffer, byteOffset } = bytes.byteOffset % 8 === 0 ? bytes : new Uint8Array(bytes);
  const [count, scale, constant] = new Float64Array(buffer, byteOffset, 3);
  const isSound = Number.isInteger(count) && count > 0 && scale > 0 && Number.isFinite(scale + constant);
  const pricesStart = count + 1 + ((count + 1) * (count + 2)) / 2;
  if (!isSound || bytes.length % 4 !== 0 || bytes.length < HEADER_BYTES + 4 * (count + pricesStart))
    return undefined;
  const wordCount = (bytes.length - HEADER_BYTES) / 4;
  const placements = new Int32Array(buffer, byteOffset + HEADER_BYTES, count);
  const floats = new Float32Array(buffer, byteOffset + HEADER_BYTES, wordCount).subarray(count);
  return {
    placements,
    scale,
    constant,
    weights: floats.subarray(0, count + 1),
    entries: floats.subarray(count + 1, pricesStart),
    prices: floats.subarray(pricesStart),
    cuts,
  };
}

export function encodeState(state: DnnState): Uint8Array {
  const { triangles, prices } = state.cuts;
  if (prices.length === 0) return encodeIterate(state);
  const words = new Int32Array(2 + triangles.length + prices.length);
  words.set([CUTS_TAG, prices.length]);
  words.set(triangles, 2);
  new Float32Array(words.buffer).set(prices, 2 + triangles.length);
  return concatBytes([new Uint8Array(words.buffer), encodeIterate(state)]);
}

/** Undefined if the bytes are no state: a warm start is only a cache. The state may lie in the same bytes. */
export function decodeState(bytes: Uint8Array): DnnState | undefined {
  if (bytes.length < HEADER_BYTES || dataViewOf(bytes).getInt32(0, true) !== CUTS_TAG)
    return decodeIterate(bytes, NO_TRIANGLES);
  const count = dataViewOf(bytes).getUint32(4, true);
  const end = 8 + 4 * (TRIANGLE_LENGTH + 1) * count;
  if (end > bytes.length) return undefined;
  const { buffer } = new Uint8Array(bytes.subarray(8, end));
  const triangles = new Int32Array(buffer, 0, TRIANGLE_LENGTH * count);
  return decodeIterate(bytes.subarray(end), {
    triangles,
    prices: new Float32Array(buffer, triangles.byteLength),
  });
}
