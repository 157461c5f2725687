import { platform } from '#platform';
import { hasSharedMemory } from '../platform/shared-memory.js';
import { decodeTask, encodeOutcome } from '../proto/search-codec.js';
import type { Task } from '../proto/search-messages.js';
import type { Problem } from '../solver/problem.js';
import { runTask, type TaskLink } from './run-task.js';
import { Assisting } from './threads/assisting.js';
import { isBeingEnded } from './threads/ending.js';
import {
  type EncodedProblem,
  movable,
  ownCopy,
  type TaskResult,
  type ThreadReply,
  type ThreadRequest,
} from './threads/protocol.js';
import { Signals } from './threads/signals.js';

/** Does the tasks of one problem. */
export interface TaskRunner {
  run(task: Task, link: TaskLink, warmStart?: Uint8Array): TaskResult | Promise<TaskResult>;
  dispose(): void;
}

async function searchRunner(problem: Problem): Promise<TaskRunner> {
  const searcher = await problem.createSearcher();
  return {
    run: (task, link, warmStart) => runTask(problem, searcher, task, link, warmStart),
    dispose: () => searcher.dispose(),
  };
}

/** The body of a compute thread. Its entry module supplies the kinds of problem, and of bound. */
export function serveTasks(
  openProblem: (bytes: Uint8Array) => Promise<Problem>,
  openBound?: (bytes: Uint8Array, method: string) => TaskRunner,
): void {
  // The first answer tells whether asking works at all, so it must come before any cancellation.
  if (!hasSharedMemory()) isBeingEnded();
  const runners = new Map<string, TaskRunner>();
  let served = Promise.resolve();
  const post: (reply: ThreadReply, transfer?: ArrayBuffer[]) => void = platform.threads.serve((request) => {
    served = served
      .then(() => serve(request as ThreadRequest))
      .catch((thrown: unknown) => {
        assisting.leave();
        const { name, message, stack } = thrown instanceof Error ? thrown : new Error(String(thrown));
        post({ type: 'failure', name, message, stack });
      });
  });

  async function open({ bytes, boundMethod }: EncodedProblem): Promise<TaskRunner> {
    if (boundMethod === undefined) return searchRunner(await openProblem(bytes));
    if (!openBound) throw new Error('this thread computes no single bounds');
    return openBound(bytes, boundMethod);
  }

  // One link serves all tasks, so that the solver's optimised calls to it stay valid.
  let signals: Signals;
  let hasNamedKernel = false;
  const assisting = new Assisting(() => signals.stop);
  const link: TaskLink = {
    cutoff: () => signals.cutoff.get(),
    shouldStop() {
      assisting.help();
      return signals.stop;
    },
    reportBound: (bound) => (signals.isShared ? signals.bound.set(bound) : post({ type: 'bound', bound })),
    reportSolution: (solution) => post({ type: 'solution', solution }),
    reportDoneShare: (share) => post({ type: 'done', share }),
    helpedMs: () => assisting.helpedMs,
    askForHelp(memory) {
      if (signals.isShared && !hasNamedKernel) post({ type: 'kernel', memory });
      hasNamedKernel = true;
    },
  };

  async function serve(request: ThreadRequest): Promise<void> {
    if (request.type === 'open') return void runners.set(request.problem.key, await open(request.problem));
    const runner = runners.get(request.problemKey);
    if (!runner) throw new Error(`problem ${request.problemKey} is not open`);
    if (request.type === 'close') {
      runners.delete(request.problemKey);
      return runner.dispose();
    }
    signals = new Signals(request.signals);
    const task = decodeTask(request.task);
    await assisting.begin(task, request.kernels);
    const result = await runner.run(task, link, request.warmStart);
    assisting.end(task, result.outcome);
    const outcome = ownCopy(encodeOutcome(result.outcome));
    const warmStarts = result.warmStarts.map(({ key, data }) => ({ key, data: movable(data) }));
    post({ type: 'outcome', outcome, warmStarts }, [
      outcome.buffer,
      ...warmStarts.map(({ data }) => data.buffer),
    ]);
  }
}
