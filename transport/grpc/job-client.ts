import { isIP } from 'node:net';
import { checkServerIdentity, type PeerCertificate } from 'node:tls';
import { Client, connectivityState, credentials, Metadata, type ServiceError, status } from '@grpc/grpc-js';
import { MAX_REQUEST_BYTES } from '../../proto/job.js';
import { InputError, OperationError } from '../../solver/errors.js';
import { type Address, formatAddress, isLoopback } from '../address.js';
import {
  ANSWERED_KEY,
  decodeFor,
  definitionOf,
  encodeFor,
  type Received,
  REQUEST,
  RESPONSE,
  type Sent,
  type StreamingMethod,
  type UnaryMethod,
} from './job-service.js';

export interface ClientSettings {
  readonly address: Address;
  readonly token?: string;
  /** Without a `ca`, the system's authorities are trusted. */
  readonly tls?: { readonly ca?: Buffer };
}

const CONNECT_TIMEOUT_MS = 10_000;
const CALL_TIMEOUT_MS = 120_000;
const KEEPALIVE_MS = 10_000;

/** The call may work if it is made again. */
export class UnavailableError extends OperationError {
  constructor(
    message: string,
    /** Whether the coordinator itself answered. */
    readonly answered: boolean,
  ) {
    super(message);
  }
}

/** Calls the job API. Its errors are ready to show to a user. */
export class JobClient {
  private readonly client: Client;
  private readonly metadata = new Metadata();

  constructor(private readonly settings: ClientSettings) {
    const { address, token, tls } = settings;
    if (token !== undefined) this.metadata.set('authorization', `Bearer ${token}`);
    // TLS forbids an IP address as the server's name, so another is sent, and the address is still checked.
    const sentName = tls && isIP(address.host) ? { 'grpc.ssl_target_name_override': 'keybound.invalid' } : {};
    const verify = {
      checkServerIdentity: (_: string, cert: PeerCertificate) => checkServerIdentity(address.host, cert),
    };
    const security = tls ? credentials.createSsl(tls.ca, null, null, verify) : credentials.createInsecure();
    this.client = new Client(`dns:${formatAddress(address)}`, security, {
      ...sentName,
      'grpc.default_authority': formatAddress(address),
      'grpc.max_receive_message_length': 2 * MAX_REQUEST_BYTES,
      'grpc.initial_reconnect_backoff_ms': 100,
      'grpc.max_reconnect_backoff_ms': 1000,
      'grpc.dns_min_time_between_resolutions_ms': 1000,
      'grpc.keepalive_time_ms': KEEPALIVE_MS,
      'grpc.keepalive_timeout_ms': KEEPALIVE_MS,
      'grpc.service_config_disable_resolution': 1,
      'grpc.enable_http_proxy': Number(!isLoopback(address.host)),
    });
  }

  async call<M extends UnaryMethod>(
    method: M,
    request: Sent<M, typeof REQUEST>,
  ): Promise<Received<M, typeof RESPONSE>> {
    const bytes = encodeFor(method, REQUEST, request);
    if (bytes.length > MAX_REQUEST_BYTES) {
      const megabytes = (size: number): number => Math.ceil(size / 2 ** 20);
      const most = megabytes(MAX_REQUEST_BYTES);
      throw new InputError(
        `the job takes ${megabytes(bytes.length)} MiB, and a server accepts at most ${most}`,
      );
    }
    const { path, requestSerialize, responseDeserialize } = definitionOf(method);
    const reply = await new Promise<Buffer>((resolve, reject) => {
      const call = this.client.makeUnaryRequest(
        path,
        requestSerialize,
        responseDeserialize,
        bytes,
        this.metadata,
        { deadline: Date.now() + CALL_TIMEOUT_MS },
        (error, value) => (value ? resolve(value) : reject(this.explain(error as ServiceError))),
      );
      this.cancelUnlessConnected(call);
    });
    return decodeFor(method, RESPONSE, reply);
  }

  /** Ends quietly on abort. */
  async *stream<M extends StreamingMethod>(
    method: M,
    request: Sent<M, typeof REQUEST>,
    signal?: AbortSignal,
  ): AsyncGenerator<Received<M, typeof RESPONSE>> {
    if (signal?.aborted) return;
    const { path, requestSerialize: serialize, responseDeserialize: deserialize } = definitionOf(method);
    const bytes = encodeFor(method, REQUEST, request);
    const call = this.client.makeServerStreamRequest(path, serialize, deserialize, bytes, this.metadata);
    const cancel = (): void => call.on('error', () => {}).cancel();
    signal?.addEventListener('abort', cancel);
    this.cancelUnlessConnected(call);
    try {
      for await (const reply of call) yield decodeFor(method, RESPONSE, reply as Buffer);
    } catch (error) {
      if (!signal?.aborted) throw 'details' in (error as Error) ? this.explain(error as ServiceError) : error;
    } finally {
      signal?.removeEventListener('abort', cancel);
      cancel();
    }
  }

  close(): void {
    this.client.close();
  }

  /** An address that swallows packets would otherwise hold a call until its deadline. */
  private cancelUnlessConnected(call: Pick<ReturnType<Client['makeUnaryRequest']>, 'cancel' | 'once'>): void {
    const timer = setTimeout(() => {
      if (this.client.getChannel().getConnectivityState(false) !== connectivityState.READY) call.cancel();
    }, CONNECT_TIMEOUT_MS);
    call.once('status', () => clearTimeout(timer));
  }

  private explain({ code, details, metadata }: ServiceError): Error {
    const server = `the coordinator at ${formatAddress(this.settings.address)}`;
    if (code === status.UNAUTHENTICATED) {
      const hasToken = this.settings.token !== undefined;
      return new OperationError(
        `${server} ${hasToken ? 'refused the token' : 'needs a token; set KEYBOUND_TOKEN or --token-file'}`,
      );
    }
    if (code === status.UNIMPLEMENTED) return new OperationError(`${server} lacks this call: ${details}`);
    if (metadata.get(ANSWERED_KEY).length === 0) {
      const cause = this.causeOf(code, details);
      if (/TLS|certificate/.test(cause)) return new OperationError(`cannot reach ${server}: ${cause}`);
      return new UnavailableError(`cannot reach ${server}: ${cause}`, false);
    }
    if (code === status.UNAVAILABLE)
      return new UnavailableError(`${server} cannot serve now: ${details}`, true);
    const isUsersFault = code === status.INVALID_ARGUMENT || code === status.NOT_FOUND;
    return isUsersFault ? new InputError(details) : new OperationError(details);
  }

  private causeOf(code: status, details: string): string {
    if (code === status.CANCELLED || code === status.DEADLINE_EXCEEDED) return 'it does not answer';
    if (details.includes('ECONNREFUSED')) return 'nothing listens there';
    if (/name resolution failed/i.test(details)) return 'the host name is unknown';
    if (/wrong version number|packet length too long/.test(details)) return 'it does not speak TLS';
    const distrust = /Last error: (?:Error\S*(?: \[\w+\])?:? )?([^.]*cert[^.]*)/.exec(details)?.[1];
    if (distrust) return `its certificate is not trusted (${distrust}); see --tls-ca`;
    return this.settings.tls ? 'the connection broke' : 'the connection broke, or the server needs --tls';
  }
}
