import { platform } from '#platform';
import { wasmBase64 } from './generated/bounds.js';
import { instantiateKernel } from './instantiate.js';

let isCompiled = false;

/** The bounds kernel, on its thread's own memory or on that of a thread it helps. */
export function instantiateSharedKernel<Exports>(memory: WebAssembly.Memory): Exports {
  const instantiate = (): Exports => instantiateKernel<Exports>(wasmBase64, memory);
  if (isCompiled) return instantiate();
  isCompiled = true;
  return platform.solvers.optimisingAtOnce(instantiate);
}
