import { writeJob } from '../../proto/job.js';
import type {
  Received,
  REQUEST,
  RESPONSE,
  Sent,
  StreamingMethod,
  UnaryMethod,
} from '../../transport/grpc/job-service.js';
import type { JobApi } from './job-api.js';

/** Well below the 4 MiB that gRPC clients accept by default. */
const PROOF_CHUNK_BYTES = 2 ** 20;

export type UnaryHandler<M extends UnaryMethod> = (
  api: JobApi,
  request: Received<M, typeof REQUEST>,
) => Promise<Sent<M, typeof RESPONSE>>;

/** The signal aborts when the call is over, for whatever reason. */
export type StreamingHandler<M extends StreamingMethod> = (
  api: JobApi,
  request: Received<M, typeof REQUEST>,
  signal: AbortSignal,
) => AsyncIterable<Sent<M, typeof RESPONSE>>;

export const UNARY_HANDLERS: { readonly [M in UnaryMethod]: UnaryHandler<M> } = {
  SubmitJob: async (api, request) => ({ job: writeJob(await api.submit(request)) }),
  GetJob: async (api, { id, withPresentation, withProblem }) => ({
    presentation: withPresentation ? await api.presentation(id) : undefined,
    problem: withProblem ? await api.problem(id) : undefined,
    job: writeJob(await api.get(id)),
  }),
  ListJobs: async (api) => ({ jobs: (await api.list()).map(writeJob) }),
  CancelJob: (api, { id }) => api.cancel(id).then(() => ({})),
  DeleteJob: (api, { id }) => api.delete(id).then(() => ({})),
  InjectSolution: (api, { id, solution }) => api.inject(id, solution?.values ?? []),
};

export const STREAMING_HANDLERS: { readonly [M in StreamingMethod]: StreamingHandler<M> } = {
  async *WatchJob(api, { id }, signal) {
    for await (const job of api.watch(id, signal)) yield { job: writeJob(job) };
  },
  async *ReadProof(api, { id, skip }) {
    for await (const piece of api.proof(id, skip)) {
      let offset = 0;
      do {
        const data = piece.subarray(offset, (offset += PROOF_CHUNK_BYTES));
        yield { data, endsPiece: offset >= piece.length };
      } while (offset < piece.length);
    }
  },
};
