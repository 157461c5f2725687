// Householder reduction of a symmetric matrix to tridiagonal form, and the way back for eigenvectors.
//
// The working copy is the lower triangle in 4 × 4 tiles, one cache line each, with whole tiles on the diagonal.
// Rows are eliminated from the last upwards. Reflector k is I − uuᵀ, where u has k entries and length √2 or 0.
import { fork, isAnyoneWorking, Job, MOST_PARTS, nextPart, operand, setOperands } from '../team';
import {
  addProduct,
  cell,
  doubleAt,
  flushTiny,
  roundUp,
  singleAt,
  subtractProduct,
  sumOfLanes,
} from './vectors';

/** Eigenvectors travel in panels of this many columns. */
export const PANEL_WIDTH = 16;

/** Entries this far below the largest are dropped: they are lost to rounding anyway, and breed denormals. */
const NEGLIGIBLE: f32 = 1e-11;

// A sweep reads four vectors, interleaved four entries at a time so that one pointer serves them all.
const LAST_REFLECTOR = 0;
const LAST_UPDATE = 16;
const REFLECTOR = 32;
const IMAGE = 48;

function tileRow(tiles: usize, group: i32): usize {
  return tiles + <usize>(group * (group + 1)) * 32;
}

function entryOf(interleaved: usize, index: i32): usize {
  return interleaved + <usize>(index >> 2) * 64 + <usize>(index & 3) * 4;
}

/** A sweep is worth one more thread for each so many groups of four rows. */
const GROUPS_PER_PART = 40;
/**
 * The thousandths of a sweep that are split evenly, the rest being the owner's. It follows who finishes first, since
 * cores differ in speed and in how long the vectors take to reach them.
 */
let evenShare = 900;

/** Each part has the interleaved vectors, and after them a plain one for other threads to read. */
function plainOffset(order: i32): usize {
  return <usize>((order + 3) >> 2) * 64;
}

function partBytes(order: i32): usize {
  return plainOffset(order) + singleAt(4096, roundUp(order, 16));
}

export function reductionWorkspaceBytes(order: i32): usize {
  const groups = (order + 3) >> 2;
  return tileRow(0, groups) + MOST_PARTS * partBytes(order);
}

/** Leaves room for the four zeros that end each reflector. */
function reflectorStrideOf(order: i32): i32 {
  return roundUp(order + 3, 16);
}

export function reflectorBytes(order: i32): usize {
  return cell(0, reflectorStrideOf(order), order + 1, 0);
}

/** The largest magnitude in the lower triangle; infinite or NaN if an entry is. */
export function largestEntry(matrix: usize, order: i32, stride: i32): f32 {
  // Magnitudes order as their bits do, with NaN on top.
  let largest = i32x4.splat(0);
  for (let row = 0; row < order; row++) {
    const last = cell(matrix, stride, row, row);
    for (let from = cell(matrix, stride, row, 0); from <= last; from += 16) {
      largest = i32x4.max_s(largest, f32x4.abs(v128.load(from)));
    }
  }
  largest = i32x4.max_s(largest, v128.shuffle<i32>(largest, largest, 2, 3, 0, 1));
  return reinterpret<f32>(max(i32x4.extract_lane(largest, 0), i32x4.extract_lane(largest, 1)));
}

function copyToTiles(matrix: usize, order: i32, stride: i32, scale: f32, tiles: usize): void {
  const scales = f32x4.splat(scale);
  const lastGroup = (order - 1) >> 2;
  memory.fill(tileRow(tiles, lastGroup), 0, <usize>(lastGroup + 1) * 64);
  for (let row = 0; row < order; row++) {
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

/** Where a part's groups end, and those of the part before begin. The owner has the last, and so the next row. */
function endOfPart(part: i32, parts: i32): i32 {
  const groups = operand(2);
  if (part == 0) return groups;
  const shared = <f32>(groups * groups) * <f32>operand(5) * <f32>0.001;
  return part == parts ? 0 : <i32>sqrt((shared * <f32>(parts - part)) / <f32>parts);
}

/** In one pass over some groups of rows, applies the last update and multiplies by the new reflector. */
function sweepGroups(tiles: usize, vectors: usize, first: i32, end: i32): void {
  for (let group = 0; group < first; group++) v128.store(vectors + <usize>group * 64, f32x4.splat(0), IMAGE);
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

/** Any part but the owner's: leaves its share of the image in its plain vector. */
export function sweepPart(part: i32, parts: i32): void {
  const order = operand(3);
  const groups = endOfPart(part, parts);
  const reflector: usize = operand(4);
  const lastReflector = singleAt(reflector, reflectorStrideOf(order));
  const lastUpdate = <usize>operand(1) + plainOffset(order);
  const vectors = <usize>operand(1) + <usize>part * partBytes(order);
  const bytes = <usize>groups * 16;
  for (let at: usize = 0; at < bytes; at += 16) {
    v128.store(vectors + 4 * at, v128.load(lastReflector + at), LAST_REFLECTOR);
    v128.store(vectors + 4 * at, v128.load(lastUpdate + at), LAST_UPDATE);
    v128.store(vectors + 4 * at, v128.load(reflector + at), REFLECTOR);
  }
  sweepGroups(operand(0), vectors, endOfPart(part + 1, parts), groups);
  const image = vectors + plainOffset(order);
  for (let at: usize = 0; at < bytes; at += 16) v128.store(image + at, v128.load(vectors + 4 * at, IMAGE));
}

function sweep(tiles: usize, vectors: usize, groups: i32, order: i32, reflector: usize): void {
  setOperands(0, tiles, vectors, groups, order);
  setOperands(4, reflector, evenShare);
  const parts = fork(Job.Sweep, groups / GROUPS_PER_PART);
  sweepGroups(tiles, vectors, endOfPart(1, parts), groups);
  if (parts > 1) evenShare = isAnyoneWorking() ? max(400, evenShare - 3) : min(1200, evenShare + 3);
  for (let part: i32; (part = nextPart()) > 0;) sweepPart(part, parts);
  for (let part = 1; part < parts; part++) {
    const image = vectors + <usize>part * partBytes(order) + plainOffset(order);
    for (let at: usize = 0, end = <usize>endOfPart(part, parts) * 16; at < end; at += 16)
      v128.store(
        vectors + 4 * at,
        f32x4.add(v128.load(vectors + 4 * at, IMAGE), v128.load(image + at)),
        IMAGE,
      );
  }
}

/** Turns the first `length` entries of a row into their reflector, and returns the entry that it leaves. */
function makeReflector(row: usize, length: i32, vectors: usize): f32 {
  const end = singleAt(row, length);
  v128.store(end, f32x4.splat(0));
  let squares = f32x4.splat(0);
  for (let at = row; at < end; at += 16) squares = addProduct(squares, v128.load(at), v128.load(at));
  const norm = sqrt(sumOfLanes(squares));
  const pivot = load<f32>(end - 4);
  const remaining = -copysign(norm, pivot);
  const scale = f32x4.splat(norm > NEGLIGIBLE ? 1 / sqrt(norm * (norm + abs(pivot))) : 0);
  store<f32>(end - 4, pivot - remaining);
  for (let at = row; at < end; at += 16, vectors += 64) {
    const entries = flushTiny(f32x4.mul(v128.load(at), scale), NEGLIGIBLE);
    v128.store(at, entries);
    v128.store(vectors, entries, REFLECTOR);
  }
  return remaining;
}

/** From u and Au makes the w for which the reflected matrix is A − uwᵀ − wuᵀ. */
function prepareUpdate(vectors: usize, groups: i32, plain: usize): void {
  const end = vectors + <usize>groups * 64;
  let products = f32x4.splat(0);
  for (let at = vectors; at < end; at += 64) {
    products = addProduct(products, v128.load(at, REFLECTOR), v128.load(at, IMAGE));
  }
  const half = f32x4.splat(0.5 * sumOfLanes(products));
  for (let at = vectors; at < end; at += 64, plain += 16) {
    const reflector = v128.load(at, REFLECTOR);
    const update = flushTiny(subtractProduct(v128.load(at, IMAGE), half, reflector), NEGLIGIBLE);
    v128.store(at, reflector, LAST_REFLECTOR);
    v128.store(at, update, LAST_UPDATE);
    v128.store(plain, update);
  }
}

/**
 * Reduces `scale · matrix`, whose entries are at most one. `diagonal` and `coupling` are doubles, and
 * coupling[k] joins rows k − 1 and k.
 */
export function tridiagonalise(
  matrix: usize,
  order: i32,
  stride: i32,
  scale: f32,
  diagonal: usize,
  coupling: usize,
  reflectors: usize,
  workspace: usize,
): void {
  const reflectorStride = reflectorStrideOf(order);
  const vectors = tileRow(workspace, (order + 3) >> 2);
  copyToTiles(matrix, order, stride, scale, workspace);
  memory.fill(vectors, 0, partBytes(order));
  memory.fill(cell(reflectors, reflectorStride, order, 0), 0, reflectorStride << 2);
  for (let row = order - 1; row >= 0; row--) {
    const reflector = cell(reflectors, reflectorStride, row, 0);
    const own = entryOf(vectors, row);
    let from = tileRow(workspace, row >> 2) + <usize>(row & 3) * 16;
    for (let other = vectors, to = reflector; other <= own; other += 64, from += 64, to += 16) {
      const entries = subtractProduct(
        v128.load(from),
        v128.load32_splat(own, LAST_REFLECTOR),
        v128.load(other, LAST_UPDATE),
      );
      v128.store(
        to,
        subtractProduct(entries, v128.load32_splat(own, LAST_UPDATE), v128.load(other, LAST_REFLECTOR)),
      );
    }
    store<f64>(doubleAt(diagonal, row), load<f32>(singleAt(reflector, row)));
    if (row == 0) break;
    store<f64>(doubleAt(coupling, row), makeReflector(reflector, row, vectors));
    sweep(workspace, vectors, (row + 3) >> 2, order, reflector);
    for (let spent = row; spent & 3; spent++) store<f32>(entryOf(vectors, spent), 0, IMAGE);
    prepareUpdate(vectors, (row + 3) >> 2, vectors + plainOffset(order));
  }
  store<f32>(reflectors, 0);
  store<f64>(coupling, 0);
}

/** Turns a panel of the tridiagonal matrix's eigenvectors into those of the matrix it came from. */
export function reflectPanel(panel: usize, order: i32, reflectors: usize): void {
  const reflectorStride = reflectorStrideOf(order);
  const nextReflector = (<usize>reflectorStride) << 2;
  let sum0 = f32x4.splat(0);
  let sum1 = sum0;
  let sum2 = sum0;
  let sum3 = sum0;
  // Each pass applies one reflector and takes the products with the next.
  for (let length = 0; length < order; length++) {
    const weight0 = sum0;
    const weight1 = sum1;
    const weight2 = sum2;
    const weight3 = sum3;
    sum0 = sum1 = sum2 = sum3 = f32x4.splat(0);
    let from = cell(reflectors, reflectorStride, length, 0);
    let row = panel;
    const last = cell(panel, PANEL_WIDTH, length, 0);
    do {
      const current = v128.load32_splat(from);
      const next = v128.load32_splat(from + nextReflector);
      let entries = subtractProduct(v128.load(row), current, weight0);
      v128.store(row, entries);
      sum0 = addProduct(sum0, next, entries);
      entries = subtractProduct(v128.load(row, 16), current, weight1);
      v128.store(row, entries, 16);
      sum1 = addProduct(sum1, next, entries);
      entries = subtractProduct(v128.load(row, 32), current, weight2);
      v128.store(row, entries, 32);
      sum2 = addProduct(sum2, next, entries);
      entries = subtractProduct(v128.load(row, 48), current, weight3);
      v128.store(row, entries, 48);
      sum3 = addProduct(sum3, next, entries);
      from += 4;
      row += 64;
    } while (row <= last);
  }
}
