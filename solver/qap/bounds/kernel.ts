import { type Address, Arena } from '../../kernels/arena.js';
import { wasmBase64 } from '../../kernels/generated/bounds.js';
import { compileForTeam, createKernelMemory, instantiateKernel } from '../../kernels/instantiate.js';

type U8 = Address<Uint8Array>;
type I32 = Address<Int32Array>;
type F32 = Address<Float32Array>;
type F64 = Address<Float64Array>;

/** The exports of kernels/assembly/bounds.entry.ts, where each is described. */
export interface BoundsKernel {
  memory: WebAssembly.Memory;
  heapStart(): number;
  clear: (address: number, bytes: number) => void;
  wantHelp(isWanted: boolean): void;
  assistantCount(): number;
  setShape(order: number, stride: number, free: number, items: I32, slots: I32, sums: I32, flags: U8): void;

  startCosts(costs: F64, linear: F64): void;
  addTerm(costs: F64, term: F64, scratch: F64): void;
  addGroupPairs(costs: F64, pairs: F64, cellCount: number, cells: I32): void;
  addProducts(costs: F64, first: F64, second: F64): void;

  boundTensor(costs: F64, multipliers: F64, reduced: F64, duals: F64, slacks: F32 | 0, unit: number): number;
  probe(slacks: F32, reduced: F64, unit: number, enough: number, scratch: F64, rises: F64): void;
  ascend(costs: F64, multipliers: F64, reduced: F64, duals: F64): number;
  sumOfSquares(values: F64, length: number): number;
  sumOfAbsolutes(values: F64, length: number): number;
  roundTo(values: F64, length: number, step: number): void;

  fillPrimal(primal: F32, shares: F32, guessed: F32, trust: number, together: number): void;
  meanCost(primal: F32, costs: F64): number;
  sumSquaresByRow(matrix: F32, sums: F64): void;
  makeIterate(primal: F32, factors: F32, slacks: F32, multiple: number): void;
  packTriangle(matrix: F32, triangle: F32): void;
  gatherTriangle(matrix: F32, triangle: F32, sources: I32): void;

  lineStride(): number;
  invertGeneralised(matrix: F64, size: number, scratch: F64): void;
  scaleCosts(costs: F64, scaled: F32, weights: F32, factor: number): void;
  reflect(iterate: F32, costs: F32, target: F32, corner: number): void;
  findMultipliers(
    matrix: F32,
    weights: F32,
    inverseGram: F32,
    shift: number,
    found: F32,
    workspace: U8,
  ): void;
  unscaleMultipliers(found: F32, weights: F32, scale: number, multipliers: F64): void;
  advance(iterate: F32, projected: F32, corner: number, relaxation: number, result: F64): void;
  rescale(iterate: F32, factors: F32, scaleFactor: number): void;

  measureLimit(iterate: F32, limit: F32, weights: F32, corner: number, result: F64): void;
  chargeLimit(iterate: F32, costs: F32, limit: F32, weights: F32, amount: number): void;
  priceProducts(
    iterate: F32,
    costs: F32,
    limit: F32,
    prices: F32,
    corner: number,
    damping: number,
    leastNorm: number,
    changes: F32,
  ): void;

  setTriples(
    groups: number,
    channels: number,
    flows: F32,
    shares: F32,
    tables: F32,
    groupBitsByRow: I32,
    groupByIndex: I32,
    starStarts: I32,
    members: I32,
  ): void;
  releaseTriples(prices: F32, temperature: number): void;
  sweepTriples(
    prices: F32,
    iterate: F32,
    costs: F32,
    weights: F32,
    unit: number,
    temperature: number,
    mostSlack: number,
    use: F32 | 0,
    scratch: F32,
  ): number;

  regionScratchLength(members: number, lanes: number): number;
  setRegions(members: number, lanes: number, starts: I32, indices: I32, scratch: F32): void;
  measureRegions(iterate: F32, signs: F32, weights: F32): void;
  sweepTriangles(prices: F32, scale: number, relaxation: number): number;
  chargeRegions(iterate: F32, costs: F32, total: number): void;

  completeSymmetric(matrix: F32, order: number, stride: number): void;
  faceBytes(order: number, free: number): number;
  faceWorkspaceBytes(order: number, free: number): number;
  prepareFace(
    face: U8,
    order: number,
    free: number,
    items: I32,
    slots: I32,
    sums: I32,
    weights: F32,
    workspace: U8,
  ): void;
  projectPsdOnFace(
    face: U8,
    matrix: F32,
    order: number,
    stride: number,
    result: F32,
    workspace: U8,
    negligible: number,
  ): number;
  restrictToFace(face: U8, matrix: F32, order: number, stride: number, shift: number, workspace: U8): void;
  factorDifference(
    minuend: F32,
    subtrahend: F32,
    shift: number,
    rowScales: F64,
    order: number,
    stride: number,
    factor: F64,
    workspace: U8,
  ): number;
  gramWorkspaceBytes(): number;
  subtractGramLower(target: F64, factor: F64, order: number, stride: number, workspace: U8): void;
}

let memory: WebAssembly.Memory | undefined;
let own: BoundsKernel | undefined;

export const ownMemory = (): WebAssembly.Memory => (memory ??= createKernelMemory());
const ownKernel = (): BoundsKernel => (own ??= instantiateKernel<BoundsKernel>(wasmBase64, ownMemory()));

/** The thread's one kernel, with all of its memory free: whatever used it before must be done with it. */
export function takeBoundsKernel(): { kernel: BoundsKernel; arena: Arena } {
  const kernel = ownKernel();
  return { kernel, arena: new Arena(kernel.memory, kernel.heapStart(), kernel.clear) };
}

/** Lets idle threads share the kernel's larger loops from now on. */
export function openToHelp(): void {
  compileForTeam(wasmBase64, ownMemory(), 'all');
  ownKernel().wantHelp(true);
}

export const closeToHelp = (): void => own?.wantHelp(false);
