import { type Address, Arena, type Bytes, type Floats } from '../../kernels/arena.js';
import { wasmBase64 } from '../../kernels/generated/linalg.js';
import { instantiateKernel } from '../../kernels/instantiate.js';
import { largestAbsolute } from '../../numbers.js';

type U8 = Address<Uint8Array>;
type F32 = Address<Float32Array>;
type F64 = Address<Float64Array>;

/** The exports of kernels/assembly/linalg.entry.ts that the spectral bound uses. */
interface LinalgKernel {
  memory: WebAssembly.Memory;
  heapBase(): number;
  psdWorkspaceBytes(order: number): number;
  reduce(matrix: F32, order: number, stride: number, workspace: U8): number;
  eigenpairs(
    order: number,
    first: number,
    count: number,
    values: F32,
    vectors: F32,
    stride: number,
    workspace: U8,
    isRooted: boolean,
  ): void;
  multiply(
    target: F32,
    targetStride: number,
    left: F32,
    leftStride: number,
    right: F32,
    rightStride: number,
    rows: number,
    columns: number,
    depth: number,
    flags: number,
    workspace: U8,
  ): void;
  findColumnDuals(cost: F64, size: number, stride: number, duals: F64): void;
}

/** As in the kernel's product.ts. */
const TRANSPOSE_LEFT = 4;
const TRANSPOSE_RIGHT = 8;

/** Approximate eigenpairs, in descending order. The vectors are columns, and the last pair is zero. */
export interface Spectrum {
  readonly values: Float64Array;
  readonly vectors: Float64Array;
}

let shared: LinalgKernel | undefined;

/**
 * Fast arithmetic on square matrices of one size, which no bound has to trust.
 * They live in the kernel's memory, so a thread has one set at a time.
 */
export class Squares {
  readonly stride: number;
  private readonly kernel = (shared ??= instantiateKernel<LinalgKernel>(wasmBase64));
  private readonly arena = new Arena(this.kernel.memory, this.kernel.heapBase());
  private readonly workspace: Bytes;
  private readonly scratch: Floats;

  constructor(readonly size: number) {
    this.stride = Math.ceil(size / 16) * 16;
    this.workspace = this.arena.scratch(Uint8Array, this.kernel.psdWorkspaceBytes(size));
    this.scratch = this.zeros();
  }

  zeros(): Floats {
    return this.arena.zeros(Float32Array, this.stride ** 2);
  }

  pack(matrix: Float64Array, target = this.zeros()): Floats {
    const { size, stride } = this;
    const { values } = target;
    for (let row = 0; row < size; row++)
      values.set(matrix.subarray(row * size, (row + 1) * size), row * stride);
    return target;
  }

  unpack({ values }: Floats): Float64Array {
    const { size, stride } = this;
    const matrix = new Float64Array(size * size);
    for (let row = 0; row < size; row++)
      matrix.set(values.subarray(row * stride, row * stride + size), row * size);
    return matrix;
  }

  /** target = leftᵀ · matrix · right. It may be `matrix`. */
  intoBases(left: Floats, matrix: Floats, right: Floats, target: Floats): void {
    this.multiply(this.scratch, left, matrix, TRANSPOSE_LEFT);
    this.multiply(target, this.scratch, right, 0);
  }

  /** target = left · matrix · rightᵀ. It may be `matrix`. */
  outOfBases(left: Floats, matrix: Floats, right: Floats, target: Floats): void {
    this.multiply(this.scratch, left, matrix, 0);
    this.multiply(target, this.scratch, right, TRANSPOSE_RIGHT);
  }

  /** Of a symmetric matrix whose rows sum to zero, leaving out the constant vector. */
  spectrumOf(centred: Float64Array): Spectrum {
    const { kernel, arena, size, stride, workspace } = this;
    const unit = largestAbsolute(centred) || 1;
    const scaled = centred.map((entry) => entry / unit);
    // Adding this to every entry makes the constant vector the first, whatever the other eigenvalues are.
    const lift = (1 + 1.1 * Math.sqrt(scaled.reduce((sum, entry) => sum + entry * entry, 0))) / size;
    const { top } = arena;
    const matrix = this.pack(scaled.map((entry) => entry + lift));
    const values = arena.zeros(Float32Array, stride);
    const vectors = this.zeros();
    if (kernel.reduce(matrix.address, size, stride, workspace.address))
      kernel.eigenpairs(size, 1, size - 1, values.address, vectors.address, stride, workspace.address, false);
    arena.top = top;
    return {
      values: Float64Array.from(values.values.subarray(0, size), (value) => value * unit),
      vectors: this.unpack(vectors),
    };
  }

  /** Of the assignment problem with these costs, where Infinity forbids. */
  columnDuals(costs: Float64Array): Float64Array {
    const { kernel, arena, size, stride } = this;
    const { top } = arena;
    const padded = arena.zeros(Float64Array, size * stride);
    const duals = arena.zeros(Float64Array, size);
    for (let row = 0; row < size; row++)
      padded.values.set(costs.subarray(row * size, (row + 1) * size), row * stride);
    kernel.findColumnDuals(padded.address, size, stride, duals.address);
    arena.top = top;
    return duals.values.slice();
  }

  private multiply(target: Floats, left: Floats, right: Floats, flags: number): void {
    const { kernel, size, stride, workspace } = this;
    const [to, first, second] = [target.address, left.address, right.address];
    kernel.multiply(to, stride, first, stride, second, stride, size, size, size, flags, workspace.address);
  }
}
