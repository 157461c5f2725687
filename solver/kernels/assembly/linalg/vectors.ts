// Small helpers shared by the linear algebra kernels.

export function roundUp(value: i32, powerOfTwo: i32): i32 {
  return (value + powerOfTwo - 1) & -powerOfTwo;
}

/** The address of an element of a row-major single-precision matrix. */
export function cell(matrix: usize, stride: i32, row: i32, column: i32): usize {
  return matrix + ((<usize>(row * stride + column)) << 2);
}

export function singleAt(vector: usize, index: i32): usize {
  return vector + ((<usize>index) << 2);
}

export function doubleAt(vector: usize, index: i32): usize {
  return vector + ((<usize>index) << 3);
}

export function addAt(address: usize, lanes: v128): void {
  v128.store(address, f32x4.add(v128.load(address), lanes));
}

export function subtractAt(address: usize, lanes: v128): void {
  v128.store(address, f32x4.sub(v128.load(address), lanes));
}

/** Fused in the build that may, so the rounding varies between machines. */
export function addProduct(sum: v128, left: v128, right: v128): v128 {
  if (ASC_FEATURE_RELAXED_SIMD) return f32x4.relaxed_madd(left, right, sum);
  return f32x4.add(sum, f32x4.mul(left, right));
}

export function subtractProduct(sum: v128, left: v128, right: v128): v128 {
  if (ASC_FEATURE_RELAXED_SIMD) return f32x4.relaxed_nmadd(left, right, sum);
  return f32x4.sub(sum, f32x4.mul(left, right));
}

export function addWideProduct(sum: v128, left: v128, right: v128): v128 {
  if (ASC_FEATURE_RELAXED_SIMD) return f64x2.relaxed_madd(left, right, sum);
  return f64x2.add(sum, f64x2.mul(left, right));
}

/** Of two vectors of doubles, whose length in bytes is a multiple of 32. */
export function dot(first: usize, second: usize, bytes: usize): f64 {
  let even = f64x2.splat(0);
  let odd = even;
  for (let at: usize = 0; at < bytes; at += 32) {
    even = f64x2.add(even, f64x2.mul(v128.load(first + at), v128.load(second + at)));
    odd = f64x2.add(odd, f64x2.mul(v128.load(first + at, 16), v128.load(second + at, 16)));
  }
  even = f64x2.add(even, odd);
  return f64x2.extract_lane(even, 0) + f64x2.extract_lane(even, 1);
}

export function addMultiple(target: usize, source: usize, bytes: usize, factor: f64): void {
  const factors = f64x2.splat(factor);
  for (let at: usize = 0; at < bytes; at += 16) {
    v128.store(target + at, f64x2.add(v128.load(target + at), f64x2.mul(factors, v128.load(source + at))));
  }
}

export function sumOfLanes(lanes: v128): f32 {
  const halves = f32x4.add(lanes, v128.shuffle<f32>(lanes, lanes, 2, 3, 0, 1));
  return f32x4.extract_lane(halves, 0) + f32x4.extract_lane(halves, 1);
}

/** Zeroes the lanes below `floor` in magnitude. Denormal products are a hundred times slower on some chips. */
export function flushTiny(lanes: v128, floor: f32): v128 {
  return v128.and(lanes, f32x4.ge(f32x4.abs(lanes), f32x4.splat(floor)));
}

/** A repeatable number in [-1, 1) for each seed. */
export function noise(seed: i32): f64 {
  let mixed = <u32>(seed + 1) * 0x9e3779b9;
  mixed = (mixed ^ (mixed >> 16)) * 0x85ebca6b;
  mixed = (mixed ^ (mixed >> 13)) * 0xc2b2ae35;
  return <f64>(<i32>(mixed ^ (mixed >> 16))) * (1.0 / 2147483648.0);
}

/** Writes the transpose of the 4 × 4 tile at `source` to `target`. */
export function transposeTile(source: usize, sourceBytes: usize, target: usize, targetBytes: usize): void {
  const row0 = v128.load(source);
  const row1 = v128.load(source + sourceBytes);
  const row2 = v128.load(source + 2 * sourceBytes);
  const row3 = v128.load(source + 3 * sourceBytes);
  const upperLeft = v128.shuffle<f32>(row0, row1, 0, 4, 1, 5);
  const upperRight = v128.shuffle<f32>(row0, row1, 2, 6, 3, 7);
  const lowerLeft = v128.shuffle<f32>(row2, row3, 0, 4, 1, 5);
  const lowerRight = v128.shuffle<f32>(row2, row3, 2, 6, 3, 7);
  v128.store(target, v128.shuffle<f64>(upperLeft, lowerLeft, 0, 2));
  v128.store(target + targetBytes, v128.shuffle<f64>(upperLeft, lowerLeft, 1, 3));
  v128.store(target + 2 * targetBytes, v128.shuffle<f64>(upperRight, lowerRight, 0, 2));
  v128.store(target + 3 * targetBytes, v128.shuffle<f64>(upperRight, lowerRight, 1, 3));
}
