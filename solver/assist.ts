// How an idle thread helps with another's linear algebra. The protocol itself is in kernels/assembly/team.ts.
import { wasmBase64 } from './kernels/generated/bounds.js';
import { instantiateKernel } from './kernels/instantiate.js';

/** The exports of kernels/assembly/bounds.entry.ts that are for assistants. */
interface AssistantKernel {
  isHelpWanted(): number;
  takeSeat(): number;
  leaveSeat(seat: number): number;
  assist(seat: number): number;
}

/** Takes parts of the work of whichever thread owns a kernel's memory, while it wants help. Returns how many. */
export function assist(memory: WebAssembly.Memory, shouldLeave: () => boolean): number {
  const kernel = instantiateKernel<AssistantKernel>(wasmBase64, memory);
  const seat = kernel.isHelpWanted() && kernel.takeSeat();
  let parts = 0;
  while (seat && !((!kernel.isHelpWanted() || shouldLeave()) && kernel.leaveSeat(seat)))
    parts += kernel.assist(seat);
  return parts;
}
