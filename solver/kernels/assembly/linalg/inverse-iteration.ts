// Eigenvectors of a conditioned tridiagonal matrix, a panel at a time.
//
// Working in double precision for a single-precision result is what makes inverse iteration enough: vectors come
// out orthogonal by themselves unless their eigenvalues agree to nine digits, and few do after conditioning.
import { NARROWEST_BRACKET } from './bisection';
import { PANEL_WIDTH } from './reflectors';
import { addMultiple, addWideProduct, singleAt, dot, doubleAt, flushTiny, noise, roundUp } from './vectors';

const SOLVES = 3;
const CLUSTER_GAP: f64 = 2e-9;
/** How many of the latest clustered vectors are kept to orthogonalise against. */
const CLUSTER_MEMORY = 128;
const ROW_BYTES: usize = PANEL_WIDTH * 8;

function panelBytes(order: i32): usize {
  return <usize>(order + 2) * ROW_BYTES;
}

export function inverseIterationWorkspaceBytes(order: i32): usize {
  return 2 * panelBytes(order) + doubleAt(0, CLUSTER_MEMORY * roundUp(order, 8));
}

/** Parts shifts that share a bracket: one that lay far closer to an eigenvalue would find it twice. */
export function separateShifts(shifts: usize, count: i32): void {
  for (let index = 1; index < count; index++) {
    const highest = load<f64>(doubleAt(shifts, index - 1)) - NARROWEST_BRACKET;
    store<f64>(doubleAt(shifts, index), min(load<f64>(doubleAt(shifts, index)), highest));
  }
}

/** The reciprocal pivots of T − shift = LDLᵀ, for each shift. */
function factorise(diagonal: usize, squares: usize, order: i32, shifts: usize, pivots: usize): void {
  const tiny = f64x2.splat(1e-18);
  for (let row = 0; row < order; row++, pivots += ROW_BYTES) {
    const entry = v128.load64_splat(doubleAt(diagonal, row));
    const square = v128.load64_splat(doubleAt(squares, row));
    for (let lane: usize = 0; lane < ROW_BYTES; lane += 16) {
      const shifted = f64x2.sub(entry, v128.load(shifts + lane));
      const pivot = f64x2.sub(shifted, f64x2.mul(square, v128.load(pivots + lane - ROW_BYTES)));
      const safePivot = v128.bitselect(tiny, pivot, f64x2.lt(f64x2.abs(pivot), tiny));
      v128.store(pivots + lane, f64x2.div(f64x2.splat(1), safePivot));
    }
  }
}

function eliminate(at: usize, pivot: usize, beside: v128): void {
  const rest = f64x2.sub(v128.load(at, ROW_BYTES), f64x2.mul(beside, v128.load(at)));
  v128.store(at, f64x2.mul(rest, v128.load(pivot)), ROW_BYTES);
}

function substitute(at: usize, pivot: usize, beside: v128): void {
  const multiplier = f64x2.mul(beside, v128.load(pivot));
  v128.store(at, f64x2.sub(v128.load(at), f64x2.mul(multiplier, v128.load(at, ROW_BYTES))));
}

function solve(coupling: usize, order: i32, pivots: usize, vectors: usize): void {
  const toPivots = pivots - vectors;
  let at = vectors - ROW_BYTES;
  for (let row = 0; row < order; row++) {
    const beside = v128.load64_splat(doubleAt(coupling, row));
    for (const end = at + ROW_BYTES; at < end; at += 32) {
      inline.always(eliminate(at, at + toPivots + ROW_BYTES, beside));
      inline.always(eliminate(at + 16, at + toPivots + ROW_BYTES + 16, beside));
    }
  }
  for (let row = order - 1; row > 0; row--) {
    const beside = v128.load64_splat(doubleAt(coupling, row));
    for (const end = at - ROW_BYTES; at > end;) {
      at -= 32;
      inline.always(substitute(at, at + toPivots, beside));
      inline.always(substitute(at + 16, at + toPivots + 16, beside));
    }
  }
}

export function areClustered(shifts: usize, higher: i32, lower: i32): bool {
  return (
    higher >= 0 && load<f64>(doubleAt(shifts, higher)) - load<f64>(doubleAt(shifts, lower)) < CLUSTER_GAP
  );
}

/** Makes one column of the panel orthogonal to the earlier vectors of its cluster, and remembers it. */
function orthogonalise(column: usize, order: i32, shifts: usize, index: i32, remembered: usize): void {
  const bytes = doubleAt(0, roundUp(order, 8));
  const own = remembered + <usize>(index % CLUSTER_MEMORY) * bytes;
  memory.fill(own + bytes - 64, 0, 64);
  for (let row = 0; row < order; row++)
    store<f64>(doubleAt(own, row), load<f64>(column + <usize>row * ROW_BYTES));
  for (let other = index - 1; other > index - CLUSTER_MEMORY && areClustered(shifts, other, index); other--) {
    const earlier = remembered + <usize>(other % CLUSTER_MEMORY) * bytes;
    addMultiple(own, earlier, bytes, -dot(own, earlier, bytes) / dot(earlier, earlier, bytes));
  }
  for (let row = 0; row < order; row++)
    store<f64>(column + <usize>row * ROW_BYTES, load<f64>(doubleAt(own, row)));
}

function narrow(low: v128, high: v128): v128 {
  return v128.shuffle<f64>(f32x4.demote_f64x2_zero(low), f32x4.demote_f64x2_zero(high), 0, 2);
}

/**
 * Rounds the first `width` vectors, at unit length, into the panel and their Rayleigh quotients into `values`.
 * The other columns become zero.
 */
function finishPanel(
  diagonal: usize,
  coupling: usize,
  order: i32,
  vectors: usize,
  width: i32,
  panel: usize,
  values: usize,
): void {
  for (let column = 0; column < PANEL_WIDTH; column += 4, panel += 16, vectors += 32) {
    let low = f64x2.splat(0);
    let high = low;
    let lowForm = low;
    let highForm = low;
    for (let row = 0, above = vectors - ROW_BYTES; row < order; row++, above += ROW_BYTES) {
      const entry = v128.load64_splat(doubleAt(diagonal, row));
      const beside = f64x2.splat(2 * load<f64>(doubleAt(coupling, row)));
      const first = v128.load(above, ROW_BYTES);
      const second = v128.load(above, ROW_BYTES + 16);
      low = addWideProduct(low, first, first);
      high = addWideProduct(high, second, second);
      lowForm = addWideProduct(
        lowForm,
        first,
        addWideProduct(f64x2.mul(entry, first), beside, v128.load(above)),
      );
      highForm = addWideProduct(
        highForm,
        second,
        addWideProduct(f64x2.mul(entry, second), beside, v128.load(above, 16)),
      );
    }
    const wanted = i32x4.lt_s(i32x4(0, 1, 2, 3), i32x4.splat(width - column));
    v128.store(
      singleAt(values, column),
      v128.and(wanted, narrow(f64x2.div(lowForm, low), f64x2.div(highForm, high))),
    );
    low = f64x2.div(f64x2.splat(1), f64x2.sqrt(low));
    high = f64x2.div(f64x2.splat(1), f64x2.sqrt(high));
    const end = vectors + <usize>order * ROW_BYTES;
    for (let at = vectors, to = panel; at < end; at += ROW_BYTES, to += PANEL_WIDTH * 4) {
      const entries = narrow(f64x2.mul(low, v128.load(at)), f64x2.mul(high, v128.load(at, 16)));
      v128.store(to, v128.and(wanted, flushTiny(entries, 1e-11)));
    }
  }
}

/**
 * Finds a panel of eigenpairs from `start` on, of the `count` whose descending estimates are in `shifts`.
 * Panels must be asked for in order, with the same workspace.
 */
export function findPanel(
  diagonal: usize,
  coupling: usize,
  squares: usize,
  order: i32,
  shifts: usize,
  start: i32,
  count: i32,
  panel: usize,
  values: usize,
  workspace: usize,
): void {
  // A row of zeros before each array starts the recurrences.
  const pivots = workspace + ROW_BYTES;
  const vectors = pivots + panelBytes(order);
  memory.fill(pivots - ROW_BYTES, 0, ROW_BYTES);
  memory.fill(vectors - ROW_BYTES, 0, ROW_BYTES);
  factorise(diagonal, squares, order, doubleAt(shifts, start), pivots);

  // Start vectors are windows, one step apart, on one random sequence, which borrows the panel.
  for (let index = 0; index < order + PANEL_WIDTH; index++) {
    store<f64>(doubleAt(panel, index), noise(index + (start + 1) * 4099));
  }
  for (let row = 0; row < order; row++) {
    for (let lane: usize = 0; lane < ROW_BYTES; lane += 16) {
      v128.store(vectors + <usize>row * ROW_BYTES + lane, v128.load(doubleAt(panel, row) + lane));
    }
  }
  for (let round = 0; round < SOLVES; round++) solve(coupling, order, pivots, vectors);

  const width = min(PANEL_WIDTH, count - start);
  for (let index = start; index < start + width; index++) {
    if (
      areClustered(shifts, index - 1, index) ||
      (index + 1 < count && areClustered(shifts, index, index + 1))
    ) {
      orthogonalise(
        doubleAt(vectors, index - start),
        order,
        shifts,
        index,
        workspace + 2 * panelBytes(order),
      );
    }
  }
  finishPanel(diagonal, coupling, order, vectors, width, panel, values);
}
