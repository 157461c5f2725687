import { createHash, timingSafeEqual } from 'node:crypto';
import { ServerInterceptingCall, type ServerInterceptor, status } from '@grpc/grpc-js';

const digest = (text: string): Buffer => createHash('sha256').update(text).digest();

/** Checks the token as a call's headers arrive, so that a stranger's message is never read. Health is open. */
export function requireToken(token: string, onRefusal: (path: string) => void): ServerInterceptor {
  const expected = digest(token);
  return ({ path }, call) =>
    new ServerInterceptingCall(call, {
      start: (begin) =>
        begin({
          onReceiveMetadata: (metadata, proceed) => {
            const [, presented = ''] = /^bearer +(.*)$/i.exec(String(metadata.get('authorization')[0])) ?? [];
            if (path.startsWith('/grpc.health.') || timingSafeEqual(digest(presented), expected)) {
              return proceed(metadata);
            }
            onRefusal(path);
            call.sendStatus({ code: status.UNAUTHENTICATED, details: 'the token is missing or wrong' });
          },
        }),
    });
}
