// An orthonormal basis of the vectors that satisfy the assignment equations, in a form that is cheap to apply.
//
// Coordinate a stands for weight[a] times a placement, which lies on two lines: its item and its slot. Coordinate 0
// stands for the constant 1, and each equation says that a line sums to a multiple of it. Householder reflections turn the
// equations into the last coordinates, so the leading columns of their product Q are the basis. Every reflector is a
// combination of lines and of those last coordinates. Give each of these a line of its own, let G be the sparse
// incidence matrix of coordinates and lines, and Q = I − GΘGᵀ with a small Θ.
import { recordAt, setRecord } from './line-sums';
import { addMultiple, cell, dot, doubleAt, roundUp, singleAt } from './vectors';

/** An equation is dependent if reflections leave less than this share of its squared length. */
const DEPENDENT: f64 = 1e-11;

// A face is a header, a record for each coordinate, and Θ.
const HEADER_BYTES: usize = 64;
const DIMENSION = 0;
const ORDER = 4;
const LINES = 8;

export function lineStrideFor(freeCount: i32): i32 {
  return roundUp(4 * freeCount + 1, 16);
}

export function dimensionOf(face: usize): i32 {
  return load<i32>(face, DIMENSION);
}

export function orderOf(face: usize): i32 {
  return load<i32>(face, ORDER);
}

export function linesOf(face: usize): i32 {
  return load<i32>(face, LINES);
}

export function recordOf(face: usize, coordinate: i32): usize {
  return recordAt(face + HEADER_BYTES, coordinate);
}

/** Θ, whose stride is the number of lines rounded up to sixteen. */
export function kernelOf(face: usize, order: i32): usize {
  return recordOf(face, roundUp(order, 4));
}

export function faceBytes(order: i32, freeCount: i32): usize {
  return cell(kernelOf(0, order), lineStrideFor(freeCount), lineStrideFor(freeCount), 0);
}

export function preparationWorkspaceBytes(freeCount: i32): usize {
  return doubleAt(0, lineStrideFor(freeCount) * (2 * lineStrideFor(freeCount) + 2));
}

function addAt(vector: usize, index: i32, amount: f64): void {
  store<f64>(doubleAt(vector, index), load<f64>(doubleAt(vector, index)) + amount);
}

/** image = GᵀG · vector. Past the shared lines that matrix is the identity. */
function applyMetric(metric: usize, stride: i32, sharedLines: i32, vector: usize, image: usize): void {
  memory.copy(image, vector, doubleAt(0, stride));
  const bytes = doubleAt(0, roundUp(sharedLines, 4));
  for (let line = 0; line < sharedLines; line++) {
    store<f64>(doubleAt(image, line), dot(doubleAt(metric, line * stride), vector, bytes));
  }
}

/**
 * Describes the face of `freeCount` items, lines 0 and up, and as many slots, lines `freeCount` and up.
 * `lineSums` holds the whole number that each line sums to.
 */
export function prepareFace(
  face: usize,
  order: i32,
  freeCount: i32,
  itemLines: usize,
  slotLines: usize,
  lineSums: usize,
  weights: usize,
  workspace: usize,
): void {
  const constantLine = 2 * freeCount;
  const sharedLines = constantLine + 1;
  const firstOwn = max(1, order - constantLine);
  const lines = sharedLines + order - firstOwn;
  const stride = roundUp(lines, 16);
  const bytes = doubleAt(0, roundUp(lines, 4));
  const metric = workspace;
  const kernel = doubleAt(metric, stride * stride);
  const reflector = doubleAt(kernel, stride * stride);
  const image = doubleAt(reflector, stride);
  memory.fill(workspace, 0, image - workspace);
  memory.fill(face, 0, cell(kernelOf(0, order), stride, lines, 0));

  // A coordinate on one line only is listed there twice, at half its weight.
  setRecord(recordOf(face, 0), constantLine, constantLine, 0.5 * load<f32>(weights));
  addAt(metric, constantLine * stride + constantLine, <f64>load<f32>(weights) * <f64>load<f32>(weights));
  for (let coordinate = 1; coordinate < firstOwn; coordinate++) {
    const item = load<i32>(singleAt(itemLines, coordinate));
    const slot = load<i32>(singleAt(slotLines, coordinate));
    const weight = load<f32>(singleAt(weights, coordinate));
    setRecord(recordOf(face, coordinate), item, slot, weight);
    const square = <f64>weight * <f64>weight;
    addAt(metric, item * stride + item, square);
    addAt(metric, item * stride + slot, square);
    addAt(metric, slot * stride + item, square);
    addAt(metric, slot * stride + slot, square);
  }
  const toOwnLine = sharedLines - firstOwn;
  for (let coordinate = firstOwn; coordinate < order; coordinate++) {
    setRecord(recordOf(face, coordinate), coordinate + toOwnLine, coordinate + toOwnLine, 0.5);
  }

  let dimension = order;
  for (let equation = 0; equation < constantLine && dimension > firstOwn; equation++) {
    memory.fill(reflector, 0, bytes);
    store<f64>(doubleAt(reflector, equation), 1);
    store<f64>(doubleAt(reflector, constantLine), -(<f64>load<i32>(singleAt(lineSums, equation))));
    for (let coordinate = firstOwn; coordinate < order; coordinate++) {
      const lineOf = equation < freeCount ? itemLines : slotLines;
      if (load<i32>(singleAt(lineOf, coordinate)) != equation) continue;
      store<f64>(doubleAt(reflector, coordinate + toOwnLine), load<f32>(singleAt(weights, coordinate)));
    }
    applyMetric(metric, stride, sharedLines, reflector, image);
    const squareBefore = dot(reflector, image, bytes);
    for (let line = 0; line < lines; line++) {
      const share = load<f64>(doubleAt(image, line));
      if (share != 0) addMultiple(reflector, doubleAt(kernel, line * stride), bytes, -share);
    }
    memory.fill(doubleAt(reflector, dimension + toOwnLine), 0, doubleAt(0, order - dimension));
    applyMetric(metric, stride, sharedLines, reflector, image);
    const square = dot(reflector, image, bytes);
    if (!(square > DEPENDENT * squareBefore)) continue;

    const pivotLine = --dimension + toOwnLine;
    const pivot = load<f64>(doubleAt(reflector, pivotLine));
    const push = copysign(sqrt(square), pivot);
    addAt(reflector, pivotLine, push);
    addAt(image, pivotLine, push);
    const scale = 1 / (square + push * pivot);
    for (let line = 0; line < lines; line++) {
      const row = doubleAt(kernel, line * stride);
      addMultiple(
        row,
        reflector,
        bytes,
        scale * (load<f64>(doubleAt(reflector, line)) - dot(row, image, bytes)),
      );
    }
  }

  for (let entry = 0; entry < lines * stride; entry++) {
    const value = load<f64>(doubleAt(kernel, entry));
    store<f32>(singleAt(kernelOf(face, order), entry), abs(value) > 1e-14 ? <f32>value : 0);
  }
  store<i32>(face, dimension, DIMENSION);
  store<i32>(face, order, ORDER);
  store<i32>(face, lines, LINES);
}
