import { setTimeout as delay } from 'node:timers/promises';

/** Ends early, and quietly, on abort. */
export async function sleep(durationMs: number, signal?: AbortSignal): Promise<void> {
  await delay(durationMs, undefined, { signal }).catch(() => {});
}

export function untilAborted(signal: AbortSignal): Promise<void> {
  if (signal.aborted) return Promise.resolve();
  return new Promise((resolve) => signal.addEventListener('abort', () => resolve(), { once: true }));
}

/** Waits for `work` to settle, but no longer than `limitMs`. */
export async function waitAtMost(limitMs: number, work: Promise<unknown>): Promise<void> {
  const settled = new AbortController();
  await Promise.race([work.catch(() => {}), sleep(limitMs, settled.signal)]);
  settled.abort();
}

/** Wakes one waiting loop. A ring while it is busy makes its next wait return at once. */
export class Bell {
  private rung = false;
  private wake?: () => void;

  ring(): void {
    this.rung = true;
    this.wake?.();
  }

  async wait(limitMs: number, signal?: AbortSignal): Promise<void> {
    if (!this.rung && !signal?.aborted) {
      await new Promise<void>((resolve) => {
        const wake = (): void => {
          clearTimeout(timer);
          signal?.removeEventListener('abort', wake);
          this.wake = undefined;
          resolve();
        };
        const timer = setTimeout(wake, limitMs);
        signal?.addEventListener('abort', wake);
        this.wake = wake;
      });
    }
    this.rung = false;
  }
}
