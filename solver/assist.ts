// How an idle thread helps with another's linear algebra. The protocol itself is in kernels/assembly/team.ts.
import { wasmBase64 } from './kernels/generated/bounds.js';
import { compileForTeam, instantiateKernel } from './kernels/instantiate.js';
import { touchNextPage } from './qap/bounds/first-touch.js';

/** The exports of kernels/assembly/bounds.entry.ts that are for assistants. */
interface AssistantKernel {
  isHelpWanted(): number;
  takeSeat(): number;
  leaveSeat(seat: number): number;
  assist(seat: number, isPatient: boolean): number;
}

/** Takes parts of the work of whichever thread owns a kernel's memory. */
export class Assistant {
  private readonly kernel: AssistantKernel;
  private seat = 0;

  /** `doChore` fills the owner's briefest pauses with some microseconds of work, until it returns false. */
  constructor(
    memory: WebAssembly.Memory,
    private doChore: (() => boolean) | undefined = touchNextPage,
  ) {
    compileForTeam(wasmBase64, memory, 'own');
    this.kernel = instantiateKernel(wasmBase64, memory);
  }

  get isSeated(): boolean {
    return this.seat > 0;
  }

  /** Does parts until the owner pauses, and returns how many. It stays on call, so call again soon or `leave`. */
  help(shouldReturn: () => boolean): number {
    const { kernel } = this;
    if (!kernel.isHelpWanted()) return this.leave();
    this.seat ||= kernel.takeSeat();
    let parts = 0;
    while (this.seat && !shouldReturn()) {
      if (kernel.assist(this.seat, !this.doChore)) parts++;
      else if (!this.doChore) break;
      else if (!this.doChore()) this.doChore = undefined;
    }
    return parts;
  }

  /** Returns how many parts it had yet to do. */
  leave(): number {
    let parts = 0;
    while (this.seat && !this.kernel.leaveSeat(this.seat)) parts += this.kernel.assist(this.seat, true);
    this.seat = 0;
    return parts;
  }
}
