// The passes over vectors that come between two sweeps of a Householder reduction. No thread can share them.
import { entryOf, IMAGE, LAST_REFLECTOR, LAST_UPDATE, NEGLIGIBLE, REFLECTOR } from './sweep';
import { addProduct, flushTiny, singleAt, subtractProduct, sumOfLanes } from './vectors';

/** Over the whole groups of four before a row's diagonal. */
export function leadingSquares(entries: usize, row: i32): v128 {
  let squares = f32x4.splat(0);
  for (const end = singleAt(entries, row & ~3); entries < end; entries += 16)
    squares = addProduct(squares, v128.load(entries), v128.load(entries));
  return squares;
}

/** Turns the entries before a row's diagonal into their reflector, and returns the entry that it leaves. */
export function makeReflector(entries: usize, row: i32, squares: v128, vectors: usize): f32 {
  const end = singleAt(entries, row);
  v128.store(end, f32x4.splat(0));
  const rest = v128.load(singleAt(entries, row & ~3));
  const norm = sqrt(sumOfLanes(addProduct(squares, rest, rest)));
  const pivot = load<f32>(end - 4);
  const remaining = -copysign(norm, pivot);
  const scale = f32x4.splat(norm > NEGLIGIBLE ? 1 / sqrt(norm * (norm + abs(pivot))) : 0);
  store<f32>(end - 4, pivot - remaining);
  for (; entries < end; entries += 16, vectors += 64) {
    const reflector = flushTiny(f32x4.mul(v128.load(entries), scale), NEGLIGIBLE);
    v128.store(entries, reflector);
    v128.store(vectors, reflector, REFLECTOR);
    v128.store(vectors, f32x4.splat(0), IMAGE);
  }
  return remaining;
}

/** Copies a part's share of Au, with its product with u in the four bytes before. */
export function sendImage(vectors: usize, groups: i32, sent: usize): void {
  let products = f32x4.splat(0);
  for (let to = sent, end = sent + <usize>groups * 16; to < end; to += 16, vectors += 64) {
    v128.store(to, v128.load(vectors, IMAGE));
    products = addProduct(products, v128.load(vectors, IMAGE), v128.load(vectors, REFLECTOR));
  }
  store<f32>(sent - 4, sumOfLanes(products));
}

export function productOf(sentImage: usize): f32 {
  return load<f32>(sentImage - 4);
}

/** Four entries of the w for which the reflected matrix is A − uwᵀ − wuᵀ. `half` is of uᵀAu. */
function updateOf(image: v128, half: v128, reflector: v128): v128 {
  return flushTiny(subtractProduct(image, half, reflector), NEGLIGIBLE);
}

/**
 * In one pass, so that the waits for another core's data overlap: makes w from the two shares of Au, and applies the
 * update to the next row. `otherImage` ends after `otherGroups`. Returns the `leadingSquares` of the result.
 */
export function prepareUpdate(
  vectors: usize,
  image: usize,
  otherImage: usize,
  otherGroups: i32,
  product: f32,
  row: i32,
  source: usize,
  target: usize,
): v128 {
  const half = f32x4.splat(0.5 * product);
  const ownReflector = v128.load32_splat(entryOf(vectors, row), REFLECTOR);
  const ownUpdate = updateOf(v128.load32_splat(singleAt(image, row)), half, ownReflector);
  const otherEnd = <usize>otherGroups * 16;
  let squares = f32x4.splat(0);
  let entries = squares;
  for (let at: usize = 0, diagonal = singleAt(0, row); at <= diagonal; at += 16, vectors += 64) {
    squares = addProduct(squares, entries, entries);
    let whole = v128.load(image + at);
    if (at < otherEnd) whole = f32x4.add(whole, v128.load(otherImage + at));
    const reflector = v128.load(vectors, REFLECTOR);
    const update = updateOf(whole, half, reflector);
    v128.store(vectors, reflector, LAST_REFLECTOR);
    v128.store(vectors, update, LAST_UPDATE);
    entries = subtractProduct(
      subtractProduct(v128.load(source + at), ownReflector, update),
      ownUpdate,
      reflector,
    );
    v128.store(target + at, entries);
  }
  return squares;
}
