import { hasEnded, type Job } from '../../proto/job.js';
import { isId } from '../../proto/wire.js';
import type { Context } from './context.js';

/** A submission stores its blobs before its record, and none takes this long. */
const ORPHAN_GRACE_MS = 10 * 60_000;

/** Clears away what late workers and crashes leave behind for jobs that have ended or gone. */
export class Janitor {
  private orphanedSinceMs = new Map<string, number>();

  constructor(private readonly context: Context) {}

  async sweep(jobs: readonly Job[]): Promise<void> {
    const { bus, store } = this.context;
    const ended = new Set(jobs.filter(hasEnded).map(({ id }) => id));
    const leftovers = [...(await bus.journal.lengths()).keys(), ...(await bus.blobs.jobsWith('snapshot'))];
    for (const id of new Set(leftovers)) if (ended.has(id)) await store.tidy(id);

    const owners = [...leftovers, ...(await bus.blobs.jobsWith('problem'))];
    const known = await store.ids();
    const nowMs = performance.now();
    const orphans = owners.filter((id) => isId(id) && !known.has(id));
    this.orphanedSinceMs = new Map(orphans.map((id) => [id, this.orphanedSinceMs.get(id) ?? nowMs]));
    for (const [id, sinceMs] of this.orphanedSinceMs) {
      if (nowMs - sinceMs >= ORPHAN_GRACE_MS) await store.delete(id);
    }
  }
}
