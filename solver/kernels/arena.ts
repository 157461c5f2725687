const PAGE_BYTES = 65536;
const ALIGNMENT = 64;

type Numbers = Uint8Array | Int32Array | Float32Array | Float64Array;

interface NumbersType<View extends Numbers> {
  readonly BYTES_PER_ELEMENT: number;
  new (buffer: ArrayBuffer, start: number, length: number): View;
}

/** A place in a kernel's memory that holds numbers of one type. */
export type Address<View extends Numbers> = number & { readonly holds: View };

/** A vector or matrix in a kernel's memory. */
export class Block<View extends Numbers> {
  constructor(
    private readonly memory: WebAssembly.Memory,
    private readonly type: NumbersType<View>,
    readonly address: Address<View>,
    private readonly length: number,
  ) {}

  /** Goes stale when the memory grows, so take it when needed. */
  get values(): View {
    return new this.type(this.memory.buffer, this.address, this.length);
  }
}

export type Bytes = Block<Uint8Array>;
export type Integers = Block<Int32Array>;
export type Floats = Block<Float32Array>;
export type Doubles = Block<Float64Array>;

/** Hands out a kernel's memory in stack order. Views go stale when it grows, so take them when needed. */
export class Arena {
  constructor(
    private readonly memory: WebAssembly.Memory,
    public top: number,
    private readonly clear = (address: number, length: number): void =>
      void this.bytes(address, length).fill(0),
  ) {}

  zeros<View extends Numbers>(type: NumbersType<View>, length: number): Block<View> {
    const address = this.allocate(type.BYTES_PER_ELEMENT * length) as Address<View>;
    return new Block(this.memory, type, address, length);
  }

  /** A block that holds anything. */
  scratch<View extends Numbers>(type: NumbersType<View>, length: number): Block<View> {
    const address = this.reserve(type.BYTES_PER_ELEMENT * length) as Address<View>;
    return new Block(this.memory, type, address, length);
  }

  /** Scratch space that lasts until the next block is taken. All such blocks share their pages. */
  borrow<View extends Numbers>(type: NumbersType<View>, length: number): Block<View> {
    const { top } = this;
    const block = this.scratch(type, length);
    this.top = top;
    return block;
  }

  copy<View extends Numbers>(type: NumbersType<View>, values: ArrayLike<number>): Block<View> {
    const block = this.scratch(type, values.length);
    block.values.set(values);
    return block;
  }

  /** The address of zeroed bytes. */
  allocate(bytes: number): number {
    const start = this.reserve(bytes);
    this.clear(start, bytes);
    return start;
  }

  /** The address of bytes that hold anything. */
  reserve(bytes: number): number {
    const start = Math.ceil(this.top / ALIGNMENT) * ALIGNMENT;
    this.top = start + bytes;
    const missing = this.top + ALIGNMENT - this.memory.buffer.byteLength;
    if (missing > 0) this.memory.grow(Math.ceil(missing / PAGE_BYTES));
    return start;
  }

  /** The address of a copy. */
  store(values: ArrayBufferView): number {
    const start = this.reserve(values.byteLength);
    this.bytes(start, values.byteLength).set(
      new Uint8Array(values.buffer, values.byteOffset, values.byteLength),
    );
    return start;
  }

  bytes(address: number, length: number): Uint8Array {
    return new Uint8Array(this.memory.buffer, address, length);
  }

  integers(address: number, length: number): Int32Array {
    return new Int32Array(this.memory.buffer, address, length);
  }

  floats(address: number, length: number): Float32Array {
    return new Float32Array(this.memory.buffer, address, length);
  }

  doubles(address: number, length: number): Float64Array {
    return new Float64Array(this.memory.buffer, address, length);
  }
}
