import { createHash } from 'node:crypto';
import { status } from '@grpc/grpc-js';
import {
  encodeSolution,
  hasEnded,
  type Job,
  MAX_NAME_LENGTH,
  MAX_STARTS,
  readSettings,
} from '../../proto/job.js';
import { wire } from '../../proto/wire.js';
import type { Solution } from '../../solver/problem.js';
import { reasonOf } from '../../transport/log.js';
import { randomId } from '../../transport/nats/bus.js';
import type { Context } from '../cluster/context.js';
import { NO_STATISTICS } from '../search/statistics.js';
import { Refusal } from './refusal.js';

/** These also bound the series of the metrics, and the length of a list. */
const MAX_UNFINISHED_JOBS = 100;
const MAX_STORED_JOBS = 10_000;

const NO_PROGRESS = {
  status: 'queued',
  objective: Infinity,
  bound: -Infinity,
  gap: Infinity,
  certifiedBound: -Infinity,
  nodes: 0,
  seconds: 0,
  statistics: NO_STATISTICS,
  openNodes: 0,
  inFlightNodes: 0,
  heuristicTasks: 0,
  demand: 1,
  poolBytes: 0,
  depthFirst: false,
  duplicates: 0,
  history: [],
  notes: [],
} as const;

const invalid = (reason: string): Refusal => new Refusal(status.INVALID_ARGUMENT, reason);

/** Checks a job and stores it, unless it is there already. Resolves to its id. */
export async function submit(context: Context, request: wire.SubmitJobRequest): Promise<string> {
  const { bus, store, log } = context;
  const { requestId, name, maximise } = request;
  const settings = readSettings(request.settings);
  if (settings.gap > 1) throw invalid('the gap is a fraction from 0 to 1');
  if (Math.max(name.length, requestId.length) > MAX_NAME_LENGTH) {
    throw invalid(`a name or request id has at most ${MAX_NAME_LENGTH} characters`);
  }
  const id = requestId === '' ? randomId() : idOf(request);
  if (!(await store.read(id))) {
    await checkRoom(context);
    const start = await bestStart(context, request);
    const submitted = new Date().toISOString();
    const objective = start?.objective ?? Infinity;
    const job: Job = { ...NO_PROGRESS, id, name, settings, maximise, submitted, objective };
    const [problem, presentation, solution] = await Promise.all([
      bus.blobs.put(id, 'problem', request.problem),
      bus.blobs.put(id, 'presentation', request.presentation),
      start && bus.blobs.pack(id, 'solution', encodeSolution(start.solution)),
    ]);
    const record = {
      revision: 0,
      epoch: 0,
      job,
      solution,
      problem,
      presentation,
      cancelled: false,
      checkpoint: {},
    };
    // If this fails, a retry of the same request got there first.
    if (await store.write(record)) log.info({ job: id, name }, 'accepted a job');
  }
  bus.submitted.send({ jobId: id });
  return id;
}

/** The content counts too, so that one id never names two problems, whatever a client reuses. */
function idOf(request: wire.SubmitJobRequest): string {
  return createHash('sha256')
    .update(wire.SubmitJobRequest.encode(request).finish())
    .digest('hex')
    .slice(0, 16);
}

async function checkRoom({ store }: Context): Promise<void> {
  const jobs = await store.list();
  if (jobs.filter((job) => !hasEnded(job)).length >= MAX_UNFINISHED_JOBS) {
    const reason = `${MAX_UNFINISHED_JOBS} jobs are unfinished, which is the limit; wait for one or cancel one`;
    throw new Refusal(status.RESOURCE_EXHAUSTED, reason);
  }
  if (jobs.length >= MAX_STORED_JOBS) {
    const reason = `${MAX_STORED_JOBS} jobs are stored, which is the limit; delete some`;
    throw new Refusal(status.RESOURCE_EXHAUSTED, reason);
  }
}

/** Also checks the problem itself. */
async function bestStart(
  { openProblem }: Context,
  request: wire.SubmitJobRequest,
): Promise<{ solution: Solution; objective: number } | undefined> {
  if (request.starts.length > MAX_STARTS)
    throw invalid(`a job takes at most ${MAX_STARTS} starting solutions`);
  const problem = await openProblem(request.problem).catch((error) => {
    throw invalid(reasonOf(error));
  });
  const starts = request.starts.map(({ values }) => {
    const solution = values ?? [];
    const objective = problem.evaluate(solution);
    if (objective === undefined) throw invalid('the starting solution is not feasible for this problem');
    return { solution, objective };
  });
  return starts.sort((a, b) => a.objective - b.objective).at(0);
}
