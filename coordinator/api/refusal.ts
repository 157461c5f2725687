import { status } from '@grpc/grpc-js';
import { MalformedMessageError } from '../../proto/search-messages.js';
import { MissingBlobError } from '../../transport/nats/blobs.js';
import { UnreadableJobError } from '../cluster/job-store.js';

/** A call that the API turns down. */
export class Refusal extends Error {
  override readonly name = 'Refusal';

  constructor(
    readonly code: status,
    message: string,
  ) {
    super(message);
  }
}

export function statusOf(error: unknown): status {
  if (error instanceof Refusal) return error.code;
  if (error instanceof MalformedMessageError) return status.INVALID_ARGUMENT;
  if (error instanceof UnreadableJobError) return status.FAILED_PRECONDITION;
  if (error instanceof MissingBlobError) return status.DATA_LOSS;
  // All else that a call does is talk to NATS.
  return status.UNAVAILABLE;
}
