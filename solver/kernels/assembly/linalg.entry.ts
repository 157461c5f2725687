// The linear algebra alone, for its tests and its benchmark.
export * from './linalg/index';
export { eigenpairs, reduce } from './linalg/eigen';

export function heapBase(): usize {
  return __heap_base;
}
