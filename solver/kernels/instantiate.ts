import { setFlagsFromString } from 'node:v8';

const compiled = new Map<string, WebAssembly.Module>();

/**
 * A fresh instance, with its own memory, of a kernel that is compiled once for each thread.
 *
 * V8 starts a function in slow baseline code and never swaps it during a call, which costs a numerical kernel more
 * than optimising it does. Without the baseline compiler each function is optimised when it is first called.
 */
export function instantiateKernel<Exports>(wasmBase64: string): Exports {
  let module = compiled.get(wasmBase64);
  if (!module) {
    setFlagsFromString('--no-liftoff');
    module = new WebAssembly.Module(Buffer.from(wasmBase64, 'base64'));
    compiled.set(wasmBase64, module);
  }
  return new WebAssembly.Instance(module).exports as Exports;
}
