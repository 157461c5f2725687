const compiled = new Map<string, WebAssembly.Module>();

/**
 * A fresh instance, with its own memory, of a kernel that is compiled once for each thread.
 *
 * V8 optimises a hot function in the background, but never swaps the code of a call that is running. A kernel must
 * therefore do its work in many short calls, from JavaScript or between its own functions. Switching off the baseline
 * compiler instead is no faster, and would slow the start of every other module in the process.
 */
export function instantiateKernel<Exports>(wasmBase64: string): Exports {
  let module = compiled.get(wasmBase64);
  if (!module) {
    module = new WebAssembly.Module(Buffer.from(wasmBase64, 'base64'));
    compiled.set(wasmBase64, module);
  }
  return new WebAssembly.Instance(module).exports as Exports;
}
