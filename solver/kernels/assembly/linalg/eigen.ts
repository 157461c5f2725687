// The symmetric eigensolver: `reduce` a matrix, then ask for any run of its eigenpairs.
import { MOST_PARTS, operand, setOperands, share, shareStart, takeTurn } from '../team';
import { bisectionWorkspaceBytes, conditionTridiagonal, countAbove, estimateEigenvalues } from './bisection';
import { reductionWorkspaceBytes } from './exchange';
import { largestEntry, tridiagonalise } from './householder';
import { areClustered, findPanel, inverseIterationWorkspaceBytes, separateShifts } from './inverse-iteration';
import { PANEL_WIDTH, reflectorBytes, reflectPanel } from './reflectors';
import { cell, doubleAt, roundUp, singleAt } from './vectors';

/** Eigenvalues below this share of the spectral radius are rounding errors, and do not count as positive. */
const ZERO_LEVEL: f64 = 2e-7;

/** The entries of eigenvectors that are worth one more thread. */
const ENTRIES_PER_PART = 4000;

// The workspace starts with these lists of doubles. Then come the reflectors and scratch space.
const SCALE = 0;
const DIAGONAL = 1;
const COUPLING = 2;
const SQUARES = 3;
const SHIFTS = 4;
const LISTS = 5;

function list(workspace: usize, order: i32, which: i32): usize {
  return doubleAt(workspace, which * roundUp(order + PANEL_WIDTH, 8));
}

function reflectorsOf(workspace: usize, order: i32): usize {
  return list(workspace, order, LISTS);
}

function scratchOf(workspace: usize, order: i32): usize {
  return reflectorsOf(workspace, order) + reflectorBytes(order);
}

function panelBytes(order: i32): usize {
  return cell(0, PANEL_WIDTH, order + 2, 0);
}

/** Each part of the search for eigenpairs has a panel, and scratch space after it. */
function partBytes(order: i32): usize {
  return panelBytes(order) + max(bisectionWorkspaceBytes(order), inverseIterationWorkspaceBytes(order));
}

export function eigenWorkspaceBytes(order: i32): usize {
  return scratchOf(0, order) + max(reductionWorkspaceBytes(order), MOST_PARTS * partBytes(order));
}

/** Reads the lower triangle. Returns false, and does nothing, if it is all but zero or is not finite. */
export function reduce(matrix: usize, order: i32, stride: i32, workspace: usize): bool {
  const largest = largestEntry(matrix, order, stride);
  if (!(largest > 1e-35 && largest < 1e35)) return false;
  const diagonal = list(workspace, order, DIAGONAL);
  const coupling = list(workspace, order, COUPLING);
  const reflectors = reflectorsOf(workspace, order);
  const scale = <f32>1 / largest;
  tridiagonalise(matrix, order, stride, scale, diagonal, coupling, reflectors, scratchOf(workspace, order));
  const radius = conditionTridiagonal(diagonal, coupling, list(workspace, order, SQUARES), order);
  store<f64>(list(workspace, order, SCALE), radius / scale);
  return true;
}

/** How many eigenvalues exceed `level` by more than rounding. */
export function countExceeding(level: f64, order: i32, workspace: usize): i32 {
  const scaled = level / load<f64>(list(workspace, order, SCALE)) + ZERO_LEVEL;
  return countAbove(list(workspace, order, DIAGONAL), list(workspace, order, SQUARES), order, scaled);
}

function bisectPart(part: i32, parts: i32): void {
  const workspace: usize = operand(0);
  const order = operand(1);
  const count = operand(3);
  const start = shareStart(count, 8, part, parts);
  const end = min(count, shareStart(count, 8, part + 1, parts));
  if (start >= end) return;
  estimateEigenvalues(
    list(workspace, order, DIAGONAL),
    list(workspace, order, SQUARES),
    order,
    operand(2) + start,
    end - start,
    doubleAt(list(workspace, order, SHIFTS), start),
    scratchOf(workspace, order) + <usize>part * partBytes(order),
  );
}

/** A cluster's vectors are made orthogonal one after the other, so whoever begins one finishes it. */
function continuesCluster(shifts: usize, count: i32, start: i32): bool {
  return start < count && areClustered(shifts, start - 1, start);
}

/** The first column of the panel that a part does after the one from `last`. */
function nextPanel(shifts: usize, count: i32, last: i32): i32 {
  let start = last + PANEL_WIDTH;
  if (last >= 0 && continuesCluster(shifts, count, start)) return start;
  do start = takeTurn() * PANEL_WIDTH;
  while (continuesCluster(shifts, count, start));
  return start;
}

function panelsPart(part: i32): void {
  const workspace: usize = operand(0);
  const order = operand(1);
  const count = operand(3);
  const values: usize = operand(4);
  const vectors: usize = operand(5);
  const vectorStride = operand(6);
  const isRooted = operand(7);
  const diagonal = list(workspace, order, DIAGONAL);
  const coupling = list(workspace, order, COUPLING);
  const squares = list(workspace, order, SQUARES);
  const shifts = list(workspace, order, SHIFTS);
  const scale = load<f64>(list(workspace, order, SCALE));
  const panel = scratchOf(workspace, order) + <usize>part * partBytes(order);
  const scratch = panel + panelBytes(order);
  for (let start = nextPanel(shifts, count, -1); start < count; start = nextPanel(shifts, count, start)) {
    findPanel(
      diagonal,
      coupling,
      squares,
      order,
      shifts,
      start,
      count,
      panel,
      singleAt(values, start),
      scratch,
    );
    for (let index = start; index < start + PANEL_WIDTH; index++) {
      store<f32>(singleAt(values, index), <f32>(scale * load<f32>(singleAt(values, index))));
    }
    reflectPanel(panel, order, reflectorsOf(workspace, order), part);
    for (let column = 0; column < PANEL_WIDTH; column += 4) {
      const roots = f32x4.sqrt(f32x4.abs(v128.load(singleAt(values, start + column))));
      v128.store(singleAt(scratch, column), isRooted ? roots : f32x4.splat(1));
    }
    for (let row = 0; row < order; row++) {
      const from = cell(panel, PANEL_WIDTH, row, 0);
      const to = cell(vectors, vectorStride, row, start);
      for (let lane: usize = 0; lane < <usize>PANEL_WIDTH * 4; lane += 16)
        v128.store(to + lane, f32x4.mul(v128.load(from + lane), v128.load(scratch + lane)));
    }
  }
}

/**
 * Writes `count` eigenvalues, in descending order from number `first`, and their vectors as columns.
 * Both are padded with zeros to a multiple of sixteen. A rooted vector is as long as the root of its value's magnitude.
 */
export function eigenpairs(
  order: i32,
  first: i32,
  count: i32,
  values: usize,
  vectors: usize,
  vectorStride: i32,
  workspace: usize,
  isRooted: bool,
): void {
  const shifts = list(workspace, order, SHIFTS);
  const mostParts = (count * order) / ENTRIES_PER_PART;
  memory.fill(shifts, 0, doubleAt(0, roundUp(count, PANEL_WIDTH)));
  setOperands(0, workspace, order, first, count);
  setOperands(4, values, vectors, vectorStride, i32(isRooted));
  share(mostParts, bisectPart);
  separateShifts(shifts, count);
  share(mostParts, (part) => panelsPart(part));
}
