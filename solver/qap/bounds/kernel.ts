import { Arena } from '../../kernels/arena.js';
import { wasmBase64 } from '../../kernels/generated/bounds.js';
import { instantiateKernel } from '../../kernels/instantiate.js';

/** The exports of kernels/assembly/bounds.entry.ts, where each is described. Matrices are addresses. */
export interface BoundsKernel {
  memory: WebAssembly.Memory;
  heapStart(): number;
  setShape(order: number, stride: number, free: number, items: number, slots: number, flags: number): void;
  fillCosts(costs: number, linear: number, termCount: number, flows: number, distances: number): void;
  boundTensor(costs: number, multipliers: number, reduced: number, duals: number): number;
  ascend(costs: number, multipliers: number, reduced: number, duals: number): number;
  sumOfSquares(values: number, length: number): number;
  sumOfAbsolutes(values: number, length: number): number;
  roundTo(values: number, length: number, step: number): void;

  lineStride(): number;
  scaleCosts(costs: number, scaled: number, weights: number, factor: number): void;
  reflect(iterate: number, costs: number, target: number, corner: number): void;
  findMultipliers(
    matrix: number,
    weights: number,
    inverseGram: number,
    shift: number,
    multipliers: number,
    scratch: number,
  ): void;
  advance(iterate: number, projected: number, corner: number, relaxation: number): void;
  rescale(iterate: number, factors: number, scaleFactor: number): void;
  negativePart(matrix: number, projected: number, target: number, unscale: number, shift: number): void;

  faceBytes(order: number, free: number): number;
  faceWorkspaceBytes(order: number, free: number): number;
  prepareFace(
    face: number,
    order: number,
    free: number,
    items: number,
    slots: number,
    weights: number,
    workspace: number,
  ): void;
  projectPsdOnFace(
    face: number,
    matrix: number,
    order: number,
    stride: number,
    result: number,
    workspace: number,
  ): number;
  restrictToFace(
    face: number,
    matrix: number,
    order: number,
    stride: number,
    shift: number,
    workspace: number,
  ): void;
  choleskyLower(matrix: number, order: number, stride: number, pivotFloor: number): number;
  subtractGramLower(target: number, factor: number, order: number, stride: number): void;
}

let shared: BoundsKernel | undefined;

/** The thread's one kernel, with all of its memory free: whatever used it before must be done with it. */
export function takeBoundsKernel(): { kernel: BoundsKernel; arena: Arena } {
  shared ??= instantiateKernel<BoundsKernel>(wasmBase64);
  return { kernel: shared, arena: new Arena(shared.memory, shared.heapStart()) };
}
