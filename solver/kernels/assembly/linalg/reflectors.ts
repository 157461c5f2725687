// The reflectors that a Householder reduction leaves, and the way back through them for eigenvectors.
//
// Every part of the reduction makes each reflector, and keeps a copy: one in another core's cache would be slow to read,
// and then slow to write again. Before the copies, a byte for each row says how many there are.
import { MOST_PARTS } from '../team';
import { addProduct, cell, roundUp, singleAt, subtractProduct } from './vectors';

/** Eigenvectors travel in panels of this many columns. */
export const PANEL_WIDTH = 16;

/** Packed, with room for the four zeros that end each. */
function entriesBefore(row: i32): i32 {
  return ((row * (row + 17)) >> 1) & ~3;
}

export function reflectorOf(reflectors: usize, order: i32, part: i32, row: i32): usize {
  const copies = reflectors + roundUp(order + 1, 64);
  return singleAt(copies, part * roundUp(entriesBefore(order + 1), 16) + entriesBefore(row));
}

export function reflectorBytes(order: i32): usize {
  return reflectorOf(0, order, MOST_PARTS, 0);
}

export function noteCopies(reflectors: usize, row: i32, parts: i32): void {
  store<u8>(reflectors + row, parts);
}

/** The first row has no reflector, and the way back looks at one past the last. */
export function clearEnds(reflectors: usize, order: i32): void {
  store<f32>(reflectorOf(reflectors, order, 0, 0), 0);
  memory.fill(reflectorOf(reflectors, order, 0, order), 0, singleAt(0, order));
  noteCopies(reflectors, 0, 1);
  noteCopies(reflectors, order, 1);
}

function nearestReflector(reflectors: usize, order: i32, part: i32, row: i32): usize {
  return reflectorOf(reflectors, order, part < <i32>load<u8>(reflectors + row) ? part : 0, row);
}

/** Turns a panel of the tridiagonal matrix's eigenvectors into those of the matrix it came from. */
export function reflectPanel(panel: usize, order: i32, reflectors: usize, part: i32): void {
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
    let from = nearestReflector(reflectors, order, part, length);
    const nextReflector = nearestReflector(reflectors, order, part, length + 1) - from;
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
