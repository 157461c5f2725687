import { keybound } from './generated/messages.js';
import { decodeAs } from './search-codec.js';

/** The generated messages, for those that need no plain type of their own. */
export import wire = keybound.v1;

export type BlobReference = wire.BlobReference.$Properties;
export type Parcel = wire.Parcel.$Properties;

/** What every generated message class offers. */
export interface MessageType<Input, Output> {
  readonly name: string;
  encode(message: Input): { finish(): Uint8Array };
  decode(bytes: Uint8Array): Output;
}

/** Throws MalformedMessageError. */
export function decodeMessage<Output>(type: MessageType<never, Output>, bytes: Uint8Array): Output {
  return decodeAs(type.name, () => type.decode(bytes));
}

/** Ids of jobs and workers become parts of subjects, where a dot or a wildcard would reach further. */
export function isId(text: string | null | undefined): text is string {
  return /^[0-9a-f]{16}$/.test(text ?? '');
}
