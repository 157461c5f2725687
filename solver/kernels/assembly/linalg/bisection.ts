// Eigenvalues of a symmetric tridiagonal matrix by bisection, eight at a time, in double precision.
import { doubleAt, noise } from './vectors';

/** The width to which an eigenvalue of a conditioned matrix is bracketed: 2⁻³⁷. */
export const BRACKET_WIDTH: f64 = 1.0 / 137438953472.0;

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
  return f64x2.sub(f64x2.mul(f64x2.sub(level, entry), minor), f64x2.mul(square, previous));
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

/** Moves two levels up or down by `step`, as the lanes of `above` are set or clear. */
function moveLevels(levels: usize, above: v128, step: f64): void {
  v128.store(
    levels,
    f64x2.add(v128.load(levels), v128.bitselect(f64x2.splat(step), f64x2.splat(-step), above)),
  );
}

/** Writes eigenvalues `first` to `first + 7`, counted from the largest. Those past the end come out as -1. */
export function bisectEight(diagonal: usize, squares: usize, order: i32, first: i32, levels: usize): void {
  memory.fill(levels, 0, 64);
  for (let step: f64 = 0.5; step >= BRACKET_WIDTH / 2; step *= 0.5) {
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
    const lowAbove = i32x4.gt_s(lowCounts, i32x4.add(i32x4.splat(first), i32x4(0, 1, 2, 3)));
    const highAbove = i32x4.gt_s(highCounts, i32x4.add(i32x4.splat(first), i32x4(4, 5, 6, 7)));
    moveLevels(levels, i64x2.extend_low_i32x4_s(lowAbove), step);
    moveLevels(levels + 16, i64x2.extend_high_i32x4_s(lowAbove), step);
    moveLevels(levels + 32, i64x2.extend_low_i32x4_s(highAbove), step);
    moveLevels(levels + 48, i64x2.extend_high_i32x4_s(highAbove), step);
  }
}
