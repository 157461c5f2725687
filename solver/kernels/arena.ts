const PAGE_BYTES = 65536;
const ALIGNMENT = 64;

/** Hands out a kernel's memory in stack order. Views go stale when it grows, so take them when needed. */
export class Arena {
  constructor(
    private readonly memory: WebAssembly.Memory,
    public top: number,
  ) {}

  /** The address of zeroed bytes. */
  allocate(bytes: number): number {
    const start = this.reserve(bytes);
    this.bytes(start, bytes).fill(0);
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
