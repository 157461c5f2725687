import { platform } from '#platform';
import type { CompilingCores } from '../../platform/platform.js';
import { hasSharedMemory } from '../../platform/shared-memory.js';

/** A kernel's builds in base64: the plain one, after one with fused multiply-add if it has that. */
type Builds = readonly string[];

const compiled = new Map<Builds, WebAssembly.Module>();

/** In a kernel that imports its memory, that import's name and kind. The flags of its limits follow. */
const MEMORY_IMPORT = new TextEncoder().encode('\x03env\x06memory\x02');
const SHARED_FLAG = 2;
/** As the build declares them. */
const PAGES = { initial: 24, maximum: 32_768 };

/** For a kernel that imports its memory. Other threads can use it too, where the platform allows. */
export const createKernelMemory = (): WebAssembly.Memory =>
  new WebAssembly.Memory({ ...PAGES, shared: hasSharedMemory() });

/** One bit is all that a second build for such pages would differ by. */
function unshare(binary: Uint8Array): void {
  const start = binary.findIndex((_, at) =>
    MEMORY_IMPORT.every((byte, offset) => binary[at + offset] === byte),
  );
  binary[start + MEMORY_IMPORT.length] &= ~SHARED_FLAG;
}

function compileBest(builds: Builds, memory?: WebAssembly.Memory): WebAssembly.Module {
  const bytesOf = (index: number): Uint8Array<ArrayBuffer> => {
    const binary = platform.bytes.fromText(builds[index], 'base64');
    if (memory?.buffer instanceof ArrayBuffer) unshare(binary);
    return binary;
  };
  if (builds.length === 1) return new WebAssembly.Module(bytesOf(0));
  try {
    platform.solvers.allowRelaxedSimd();
    return new WebAssembly.Module(bytesOf(0));
  } catch {
    return new WebAssembly.Module(bytesOf(1));
  }
}

/**
 * A fresh instance, with its own memory unless it imports one, of a kernel that is compiled once for each thread.
 *
 * V8 optimises a hot function in the background, but never swaps the code of a call that is running. A kernel must
 * therefore do its work in many short calls, from JavaScript or between its own functions.
 */
export function instantiateKernel<Exports>(builds: Builds, memory?: WebAssembly.Memory): Exports {
  if (!compiled.has(builds)) compiled.set(builds, compileBest(builds, memory));
  return new WebAssembly.Instance(compiled.get(builds)!, memory && { env: { memory } }).exports as Exports;
}

/** For a kernel that threads are about to share. Whichever comes first compiles it for them all. */
export function compileForTeam(builds: Builds, memory: WebAssembly.Memory, cores: CompilingCores): void {
  if (compiled.has(builds)) return;
  compiled.set(
    builds,
    platform.solvers.optimisingAtOnce(() => compileBest(builds, memory), cores),
  );
}
