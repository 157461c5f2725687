/** The steps that closing a node is taken to need, before any has been tried. */
const ASSUMED_STEPS = 60;
/** A step's share of the safe bounds between steps comes on top of its own cost. */
const COST_WITH_BOUNDS = 1.5;
/** A thread's first steps run on code that is still being compiled. In work units. */
const WARM_UP_UNITS = 400;

/** How the doubly nonnegative relaxation has fared on this thread, by the number of free items. */
export class DnnRecord {
  private readonly bySize = new Map<number, { steps: number; closed: number }>();

  add(size: number, steps: number, didClose: boolean): void {
    const record = this.bySize.get(size) ?? { steps: 0, closed: 0 };
    this.bySize.set(size, { steps: record.steps + steps, closed: record.closed + Number(didClose) });
  }

  /** The work that goes into each node that it closes, failures included. */
  unitsToClose(size: number, stepUnits: number): number {
    const { steps, closed } = this.bySize.get(size) ?? { steps: 0, closed: 0 };
    const stepsToClose = (ASSUMED_STEPS + steps) / (1 + closed);
    return COST_WITH_BOUNDS * stepsToClose * stepUnits + (this.bySize.size === 0 ? WARM_UP_UNITS : 0);
  }
}
