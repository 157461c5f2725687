import { createHash, timingSafeEqual } from 'node:crypto';
import type { IncomingMessage } from 'node:http';
import { isIP } from 'node:net';

const digest = (text: string): Buffer => createHash('sha256').update(text).digest();

/** A script sends the token as a bearer; a browser sends it as the password of its sign-in box. */
export function presentsToken(request: IncomingMessage, token: string): boolean {
  const [, scheme = '', value = ''] = /^(\S+) +(.*)$/.exec(request.headers.authorization ?? '') ?? [];
  const presented = {
    bearer: value,
    basic: Buffer.from(value, 'base64')
      .toString()
      .replace(/^[^:]*:/, ''),
  }[scheme.toLowerCase()];
  return typeof presented === 'string' && timingSafeEqual(digest(presented), digest(token));
}

/**
 * Another site can point its own name at 127.0.0.1 and so read a page that only loopback guards.
 * Such a request gives itself away by that name.
 */
export function reachesLoopbackByForeignName(request: IncomingMessage): boolean {
  if (!/^((::ffff:)?127\.|::1$)/.test(request.socket.localAddress ?? '')) return false;
  const name = (request.headers.host ?? 'localhost').replace(/:\d+$/, '').replace(/^\[(.*)\]$/, '$1');
  return isIP(name) === 0 && !/(^|\.)localhost\.?$/i.test(name);
}
