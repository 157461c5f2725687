// Decoders take untrusted bytes: they return a well-formed value or throw MalformedMessageError.
import {
  NODE_OUTCOMES,
  type SearchNode,
  type SearchStatistics,
  type Solution,
  TIMED_METHODS,
} from '../solver/problem.js';
import { keybound } from './generated/messages.js';
import { MalformedMessageError, type Outcome, type Progress, type Task } from './search-messages.js';

const { v1 } = keybound;
const KEY_PATTERN = /^[0-9a-z-]{1,64}$/;
const MAX_NOTES = 32;
const MAX_NOTE_LENGTH = 1000;

export function encodeTask(task: Task): Uint8Array {
  return v1.Task.encode({ ...task, incumbent: wrapSolution(task.incumbent) }).finish();
}

export function decodeTask(bytes: Uint8Array): Task {
  return decodeAs('task', () => {
    const message = v1.Task.decode(bytes);
    return {
      id: readKey(message.id, 'id'),
      node: message.node ? readNode(message.node) : undefined,
      cutoff: readCost(message.cutoff, 'cutoff'),
      budget: message.budget,
      seed: message.seed,
      incumbent: unwrapSolution(message.incumbent),
      gap: readAmount(message.gap, 'gap'),
      heuristics: message.heuristics,
      idleWorkers: message.idleWorkers,
      certify: message.certify,
      nodeLimit: readAmount(message.nodeLimit, 'node limit') || undefined,
    };
  });
}

export function encodeOutcome(outcome: Outcome): Uint8Array {
  return v1.Outcome.encode({
    ...outcome,
    solutions: outcome.solutions.map((values) => ({ values: values as number[] })),
    open: [...outcome.open],
    notes: [...outcome.notes],
    openCount: outcome.open.length,
  }).finish();
}

export function decodeOutcome(bytes: Uint8Array): Outcome {
  return decodeAs('outcome', () => {
    const message = v1.Outcome.decode(bytes);
    if (message.openCount !== message.open.length) throw new Error('it is incomplete');
    return {
      taskId: readKey(message.taskId, 'task id'),
      solutions: message.solutions.map((solution) => solution.values ?? []),
      closedBound: readCost(message.closedBound, 'closed bound'),
      open: message.open.map(readNode),
      unbounded: message.unbounded,
      statistics: readStatistics(message.statistics),
      notes: message.notes.slice(0, MAX_NOTES).map((note) => note.slice(0, MAX_NOTE_LENGTH)),
      proof: message.proof.length > 0 ? message.proof : undefined,
      work: readAmount(message.work, 'work'),
    };
  });
}

export function encodeProgress(progress: Progress): Uint8Array {
  return v1.Progress.encode({ ...progress, solution: wrapSolution(progress.solution) }).finish();
}

export function decodeProgress(bytes: Uint8Array): Progress {
  return decodeAs('progress report', () => {
    const message = v1.Progress.decode(bytes);
    return {
      taskId: readKey(message.taskId, 'task id'),
      bound: typeof message.bound === 'number' ? readCost(message.bound, 'bound') : undefined,
      solution: unwrapSolution(message.solution),
      ...(message.doneShare ? { doneShare: readGuess(message.doneShare) } : {}),
    };
  });
}

export function decodeAs<Value>(what: string, decode: () => Value): Value {
  try {
    return decode();
  } catch (cause) {
    throw new MalformedMessageError(`malformed ${what}: ${(cause as Error).message}`, { cause });
  }
}

export function wrapSolution(solution: Solution | undefined): keybound.v1.Solution.$Properties | undefined {
  return solution && { values: solution as number[] };
}

export function unwrapSolution(
  message: keybound.v1.Solution.$Properties | null | undefined,
): Solution | undefined {
  return message ? (message.values ?? []) : undefined;
}

function readNode(message: keybound.v1.SearchNode.$Properties): SearchNode {
  return {
    // A copy, since a view would keep the whole message alive and travel with it between threads.
    state: new Uint8Array(message.state ?? []),
    bound: readCost(message.bound, 'node bound'),
    depth: message.depth ?? 0,
    warmStartKey: message.warmStartKey ? readKey(message.warmStartKey, 'warm start key') : undefined,
    ...(message.forecast ? { forecast: readGuess(message.forecast) } : {}),
  };
}

/** Unknown names are dropped, which keeps metric labels bounded. */
export function readStatistics(
  message: keybound.v1.SearchStatistics.$Properties | null | undefined,
): SearchStatistics {
  const pick = (names: readonly string[], amounts?: Record<string, number> | null): Record<string, number> =>
    Object.fromEntries(
      names.filter((name) => amounts?.[name]).map((name) => [name, readAmount(amounts?.[name], name)]),
    );
  return {
    nodes: readAmount(message?.nodes, 'node count'),
    nodesByOutcome: pick(NODE_OUTCOMES, message?.nodesByOutcome),
    secondsByMethod: pick(TIMED_METHODS, message?.secondsByMethod),
  };
}

export function readCost(value: number | null | undefined, name: string): number {
  if (typeof value !== 'number' || Number.isNaN(value)) throw new Error(`its ${name} is not a number`);
  return value;
}

export function readAmount(value: number | null | undefined, name: string): number {
  const amount = value ?? 0;
  if (!(amount >= 0 && amount < Infinity)) throw new Error(`its ${name} is ${amount}`);
  return amount;
}

/** A guess that makes no sense is dropped, since nothing rests on it. */
export function readGuess(value: number | null | undefined): number | undefined {
  return value && value > 0 && value < Infinity ? value : undefined;
}

function readKey(value: string | null | undefined, name: string): string {
  if (!value || !KEY_PATTERN.test(value)) throw new Error(`its ${name} is not 1 to 64 of [0-9a-z-]`);
  return value;
}
