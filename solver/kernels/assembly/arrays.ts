// Indexed access to raw memory. `pair` reads two doubles, `quad` four floats.

export const EPSILON: f64 = 2.220446049250313e-16;

export function double(array: usize, index: i32): f64 {
  return load<f64>(array + ((<usize>index) << 3));
}

export function setDouble(array: usize, index: i32, value: f64): void {
  store<f64>(array + ((<usize>index) << 3), value);
}

export function addToDouble(array: usize, index: i32, value: f64): void {
  setDouble(array, index, double(array, index) + value);
}

export function float(array: usize, index: i32): f32 {
  return load<f32>(array + ((<usize>index) << 2));
}

export function setFloat(array: usize, index: i32, value: f32): void {
  store<f32>(array + ((<usize>index) << 2), value);
}

export function integer(array: usize, index: i32): i32 {
  return load<i32>(array + ((<usize>index) << 2));
}

export function setInteger(array: usize, index: i32, value: i32): void {
  store<i32>(array + ((<usize>index) << 2), value);
}

export function pair(array: usize, index: i32): v128 {
  return v128.load(array + ((<usize>index) << 3));
}

export function setPair(array: usize, index: i32, value: v128): void {
  v128.store(array + ((<usize>index) << 3), value);
}

export function quad(array: usize, index: i32): v128 {
  return v128.load(array + ((<usize>index) << 2));
}

export function setQuad(array: usize, index: i32, value: v128): void {
  v128.store(array + ((<usize>index) << 2), value);
}

export function doubleRow(matrix: usize, row: i32, stride: i32): usize {
  return matrix + ((<usize>(row * stride)) << 3);
}

export function floatRow(matrix: usize, row: i32, stride: i32): usize {
  return matrix + ((<usize>(row * stride)) << 2);
}
