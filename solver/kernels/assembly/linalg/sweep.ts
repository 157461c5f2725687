// The working copy of a Householder reduction, and the pass over it that does nearly all the work.
//
// It is the lower triangle in 4 × 4 tiles, one cache line each, with whole tiles on the diagonal.
import { addProduct, cell, flushTiny, subtractProduct } from './vectors';

/** Entries this far below the largest are dropped: they are lost to rounding anyway, and breed denormals. */
export const NEGLIGIBLE: f32 = 1e-11;

// A sweep reads four vectors, interleaved four entries at a time so that one pointer serves them all.
export const LAST_REFLECTOR = 0;
export const LAST_UPDATE = 16;
export const REFLECTOR = 32;
export const IMAGE = 48;

export function tileRow(tiles: usize, group: i32): usize {
  return tiles + <usize>(group * (group + 1)) * 32;
}

export function entryOf(interleaved: usize, index: i32): usize {
  return interleaved + <usize>(index >> 2) * 64 + <usize>(index & 3) * 4;
}

/** Copies the rows from `top`, a multiple of four, to `bottom`. */
export function copyToTiles(
  matrix: usize,
  top: i32,
  bottom: i32,
  stride: i32,
  scale: f32,
  tiles: usize,
): void {
  const scales = f32x4.splat(scale);
  if (bottom & 3) memory.fill(tileRow(tiles, bottom >> 2), 0, <usize>((bottom >> 2) + 1) * 64);
  for (let row = top; row < bottom; row++) {
    const last = cell(matrix, stride, row, row);
    let to = tileRow(tiles, row >> 2) + <usize>(row & 3) * 16;
    for (let from = cell(matrix, stride, row, 0); from <= last; from += 16, to += 64) {
      v128.store(to, flushTiny(f32x4.mul(v128.load(from), scales), NEGLIGIBLE));
    }
    const diagonalTile = tileRow(tiles, (row >> 2) + 1) - 64;
    for (let column = 0; column < (row & 3); column++) {
      store<f32>(cell(diagonalTile, 4, column, row & 3), load<f32>(cell(diagonalTile, 4, row & 3, column)));
    }
  }
}

/**
 * Applies the last update to two rows, up to their diagonal tile, and multiplies them by the new reflector both as
 * rows and as columns. Returns two partial row sums for each, interleaved. More rows would not fit the registers.
 */
function sweepPair(tile: usize, vectors: usize, own: usize): v128 {
  const reflector0 = v128.load32_splat(own, LAST_REFLECTOR);
  const reflector1 = v128.load32_splat(own, LAST_REFLECTOR + 4);
  const update0 = v128.load32_splat(own, LAST_UPDATE);
  const update1 = v128.load32_splat(own, LAST_UPDATE + 4);
  const weight0 = v128.load32_splat(own, REFLECTOR);
  const weight1 = v128.load32_splat(own, REFLECTOR + 4);
  let sum0 = f32x4.splat(0);
  let sum1 = sum0;
  let other = vectors;
  do {
    const lastReflector = v128.load(other, LAST_REFLECTOR);
    const lastUpdate = v128.load(other, LAST_UPDATE);
    const first = subtractProduct(
      subtractProduct(v128.load(tile), reflector0, lastUpdate),
      update0,
      lastReflector,
    );
    v128.store(tile, first);
    const second = subtractProduct(
      subtractProduct(v128.load(tile, 16), reflector1, lastUpdate),
      update1,
      lastReflector,
    );
    v128.store(tile, second, 16);
    v128.store(
      other,
      addProduct(addProduct(v128.load(other, IMAGE), first, weight0), second, weight1),
      IMAGE,
    );
    const reflector = v128.load(other, REFLECTOR);
    sum0 = addProduct(sum0, first, reflector);
    sum1 = addProduct(sum1, second, reflector);
    tile += 64;
    other += 64;
  } while (other <= own);
  return f32x4.add(v128.shuffle<f32>(sum0, sum1, 0, 4, 1, 5), v128.shuffle<f32>(sum0, sum1, 2, 6, 3, 7));
}

/** In one pass over some groups of rows, applies the last update and multiplies by the new reflector, into an image of zeros. */
export function sweepGroups(tiles: usize, vectors: usize, first: i32, end: i32): void {
  for (let group = first; group < end; group++) {
    const own = vectors + <usize>group * 64;
    const upper = sweepPair(tileRow(tiles, group), vectors, own);
    const lower = sweepPair(tileRow(tiles, group) + 32, vectors, own + 8);
    // The diagonal tile's column sums landed here too, and are replaced.
    v128.store(
      own,
      f32x4.add(v128.shuffle<f64>(upper, lower, 0, 2), v128.shuffle<f64>(upper, lower, 1, 3)),
      IMAGE,
    );
  }
}

/** Writes a row up to its diagonal tile. */
export function readRow(tiles: usize, row: i32, target: usize): void {
  const end = tileRow(tiles, (row >> 2) + 1);
  for (let from = tileRow(tiles, row >> 2) + <usize>(row & 3) * 16; from < end; from += 64, target += 16)
    v128.store(target, v128.load(from));
}
