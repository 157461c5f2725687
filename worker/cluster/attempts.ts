import { decodeMessage, wire } from '../../proto/wire.js';
import type { Delivery } from '../../transport/nats/task-queue.js';
import { type Context, persist } from './context.js';

/** Any task may meet with a dying machine or two. */
const UNSUSPECTED_DELIVERIES = 2;

export interface Attempt {
  /** How often the task has been started before. */
  readonly earlier: number;
  /** Call it when the task has left its thread. */
  readonly end: () => void;
}

/**
 * A task that kills its worker takes the tasks beside it along, so deliveries alone would blame those too.
 * A worker therefore runs suspects one at a time, and counts each of their starts in JetStream.
 */
export class Attempts {
  private lastSuspect = Promise.resolve();

  constructor(private readonly context: Context) {}

  async begin({ dispatch, count }: Delivery, taskId: string): Promise<Attempt> {
    if (count <= UNSUSPECTED_DELIVERIES) return { earlier: count - 1, end: () => {} };
    const previous = this.lastSuspect;
    let end!: () => void;
    this.lastSuspect = new Promise((resolve) => (end = resolve));
    await previous;
    try {
      const counted = await persist(this.context, () => this.count(`attempts.${dispatch.jobId}.${taskId}`));
      return { earlier: UNSUSPECTED_DELIVERIES + counted, end };
    } catch (error) {
      end();
      throw error;
    }
  }

  private async count(key: string): Promise<number> {
    const { records } = this.context.bus;
    const stored = await records.last(key);
    const count = stored ? decodeMessage(wire.Attempts, stored.data).count : 0;
    await records.append(key, wire.Attempts.encode({ count: count + 1 }).finish());
    return count;
  }
}
