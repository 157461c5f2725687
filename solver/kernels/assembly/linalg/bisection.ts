// Eigenvalues of a symmetric tridiagonal matrix by bisection, in double precision.
import { doubleAt, noise, roundUp, singleAt } from './vectors';

/** Eigenvalues of a conditioned matrix are bracketed no closer than this: 2⁻³⁷. */
export const NARROWEST_BRACKET: f64 = 1.0 / 137438953472.0;
/** A bracket this many times narrower than the gaps beside it is close enough for inverse iteration. */
const ISOLATION: f64 = 256;

/** Moving the diagonal by one single-precision rounding error pulls repeated eigenvalues apart. */
const JITTER: f64 = 4e-8;
/** Keeps sixteen steps of the Sturm recurrence clear of underflow. */
const LEAST_COUPLING: f64 = 1e-9;

/** Scales the spectrum into (-1, 1) and makes it simple. Returns the factor that undoes the scaling. */
export function conditionTridiagonal(diagonal: usize, coupling: usize, squares: usize, order: i32): f64 {
  let radius: f64 = 0;
  store<f64>(doubleAt(coupling, order), 0);
  for (let row = 0; row < order; row++) {
    const beside = abs(load<f64>(doubleAt(coupling, row))) + abs(load<f64>(doubleAt(coupling, row + 1)));
    radius = max(radius, abs(load<f64>(doubleAt(diagonal, row))) + beside);
  }
  radius *= 1.001;
  const scale = 1 / radius;
  for (let row = 0; row < order; row++) {
    store<f64>(doubleAt(diagonal, row), load<f64>(doubleAt(diagonal, row)) * scale + JITTER * noise(row));
    let beside = load<f64>(doubleAt(coupling, row)) * scale;
    if (row > 0 && abs(beside) < LEAST_COUPLING) beside = LEAST_COUPLING;
    store<f64>(doubleAt(coupling, row), beside);
    store<f64>(doubleAt(squares, row), beside * beside);
  }
  return radius;
}

/** How many eigenvalues exceed `level`. */
export function countAbove(diagonal: usize, squares: usize, order: i32, level: f64): i32 {
  let count = 0;
  let pivot: f64 = 1;
  for (let row = 0; row < order; row++) {
    pivot = load<f64>(doubleAt(diagonal, row)) - level - load<f64>(doubleAt(squares, row)) / pivot;
    count += <i32>(pivot >= 0);
  }
  return count;
}

function nextMinor(level: v128, entry: v128, square: v128, minor: v128, previous: v128): v128 {
  const distance = f64x2.sub(level, entry);
  if (ASC_FEATURE_RELAXED_SIMD) return f64x2.relaxed_nmadd(square, previous, f64x2.mul(distance, minor));
  return f64x2.sub(f64x2.mul(distance, minor), f64x2.mul(square, previous));
}

/** The power of two that brings the larger of two minors near one. */
function rescaling(minor: v128, previous: v128): v128 {
  const exponent = v128.and(f64x2.pmax(f64x2.abs(minor), f64x2.abs(previous)), f64x2.splat(Infinity));
  return i64x2.sub(i64x2.splat(0x7fe0000000000000), exponent);
}

/** The high words of four doubles, which hold their signs. */
function signsOf(first: v128, second: v128): v128 {
  return v128.shuffle<i32>(first, second, 1, 3, 5, 7);
}

/** Counts the eigenvalues above each of eight levels. */
export function countAboveEight(
  diagonal: usize,
  squares: usize,
  order: i32,
  levels: usize,
  counts: usize,
): void {
  // The leading minors of level·I − T change sign once for each eigenvalue above the level.
  let minor0 = f64x2.splat(1);
  let minor1 = minor0;
  let minor2 = minor0;
  let minor3 = minor0;
  let previous0 = f64x2.splat(0);
  let previous1 = previous0;
  let previous2 = previous0;
  let previous3 = previous0;
  let lowCounts = i32x4.splat(0);
  let highCounts = lowCounts;
  for (let row = 0; row < order;) {
    const end = min(order, row + 16);
    do {
      const entry = v128.load64_splat(doubleAt(diagonal, row));
      const square = v128.load64_splat(doubleAt(squares, row));
      const next0 = nextMinor(v128.load(levels), entry, square, minor0, previous0);
      const next1 = nextMinor(v128.load(levels, 16), entry, square, minor1, previous1);
      const lowChanges = signsOf(v128.xor(next0, minor0), v128.xor(next1, minor1));
      lowCounts = i32x4.add(lowCounts, i32x4.shr_u(lowChanges, 31));
      previous0 = minor0;
      previous1 = minor1;
      minor0 = next0;
      minor1 = next1;
      const next2 = nextMinor(v128.load(levels, 32), entry, square, minor2, previous2);
      const next3 = nextMinor(v128.load(levels, 48), entry, square, minor3, previous3);
      const highChanges = signsOf(v128.xor(next2, minor2), v128.xor(next3, minor3));
      highCounts = i32x4.add(highCounts, i32x4.shr_u(highChanges, 31));
      previous2 = minor2;
      previous3 = minor3;
      minor2 = next2;
      minor3 = next3;
    } while (++row < end);
    let scale = inline.always(rescaling(minor0, previous0));
    minor0 = f64x2.mul(minor0, scale);
    previous0 = f64x2.mul(previous0, scale);
    scale = inline.always(rescaling(minor1, previous1));
    minor1 = f64x2.mul(minor1, scale);
    previous1 = f64x2.mul(previous1, scale);
    scale = inline.always(rescaling(minor2, previous2));
    minor2 = f64x2.mul(minor2, scale);
    previous2 = f64x2.mul(previous2, scale);
    scale = inline.always(rescaling(minor3, previous3));
    minor3 = f64x2.mul(minor3, scale);
    previous3 = f64x2.mul(previous3, scale);
  }
  v128.store(counts, lowCounts);
  v128.store(counts, highCounts, 16);
}

function listBytes(count: i32): usize {
  return doubleAt(0, roundUp(count + 10, 8));
}

export function bisectionWorkspaceBytes(count: i32): usize {
  return 5 * listBytes(count);
}

/** Lists the middles of the brackets that are still too wide, each with the first eigenvalue that it holds. */
function chooseLevels(lowers: usize, uppers: usize, size: i32, levels: usize, owners: usize): i32 {
  let chosen = 0;
  let gapAbove = Infinity;
  let lastLevel = Infinity;
  for (let index = 0; index < size; index++) {
    const lower = load<f64>(doubleAt(lowers, index));
    const width = load<f64>(doubleAt(uppers, index)) - lower;
    const gapBelow = lower - load<f64>(doubleAt(uppers, index + 1));
    const level = lower + 0.5 * width;
    const isCrowded = (<i32>(width * ISOLATION > gapAbove)) | (<i32>(width * ISOLATION > gapBelow));
    store<f64>(doubleAt(levels, chosen), level);
    store<i32>(singleAt(owners, chosen), index);
    chosen += isCrowded & (<i32>(width > NARROWEST_BRACKET)) & (<i32>(level != lastLevel));
    gapAbove = gapBelow;
    lastLevel = level;
  }
  memory.fill(doubleAt(levels, chosen), 0, 64);
  return chosen;
}

/** Estimates `count` eigenvalues from number `first`, the largest being 0, each well within its gaps. */
export function estimateEigenvalues(
  diagonal: usize,
  squares: usize,
  order: i32,
  first: i32,
  count: i32,
  estimates: usize,
  workspace: usize,
): void {
  const lowers = workspace;
  const uppers = lowers + listBytes(count);
  const levels = uppers + listBytes(count);
  const owners = levels + listBytes(count);
  const counts = owners + listBytes(count);
  // The neighbours on both sides are bracketed too, since the gaps to them count.
  const top = max(0, first - 1);
  const size = min(order, first + count + 1) - top;
  for (let index = 0; index < size; index++) {
    store<f64>(doubleAt(lowers, index), -1);
    store<f64>(doubleAt(uppers, index), 1);
  }
  store<f64>(doubleAt(uppers, size), -Infinity);

  for (let chosen: i32; (chosen = chooseLevels(lowers, uppers, size, levels, owners)) > 0;) {
    for (let start = 0; start < chosen; start += 8) {
      countAboveEight(diagonal, squares, order, doubleAt(levels, start), singleAt(counts, start));
    }
    for (let test = 0; test < chosen; test++) {
      const level = load<f64>(doubleAt(levels, test));
      const above = load<i32>(singleAt(counts, test)) - top;
      let index = load<i32>(singleAt(owners, test));
      do store<f64>(doubleAt(select<usize>(lowers, uppers, index < above), index), level);
      while (load<f64>(doubleAt(uppers, ++index)) > level);
    }
  }
  for (let index = 0; index < count; index++) {
    const own = first - top + index;
    store<f64>(
      doubleAt(estimates, index),
      0.5 * (load<f64>(doubleAt(lowers, own)) + load<f64>(doubleAt(uppers, own))),
    );
  }
}
