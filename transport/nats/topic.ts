import { decodeMessage, type MessageType } from '../../proto/wire.js';
import type { Connection } from './connection.js';

/** Messages to whoever listens just now. Any of them may be lost. */
export class Topic<Input, Output> {
  private readonly subject: string;

  constructor(
    private readonly connection: Connection,
    name: string,
    private readonly type: MessageType<Input, Output>,
  ) {
    this.subject = connection.subject(name);
  }

  send(message: Input): void {
    if (this.connection.broken.aborted) return;
    this.connection.nats.publish(this.subject, this.type.encode(message).finish());
  }

  /** Listens until the signal aborts. A message that makes `receive` throw counts as malformed. */
  listen(signal: AbortSignal, receive: (message: Output) => void): void {
    if (signal.aborted) return;
    const subscription = this.connection.nats.subscribe(this.subject, {
      callback: (failure, message) => {
        if (failure) return;
        try {
          receive(decodeMessage(this.type, message.data));
        } catch (error) {
          this.connection.dropMalformed(error);
        }
      },
    });
    signal.addEventListener('abort', () => subscription.unsubscribe(), { once: true });
  }
}
