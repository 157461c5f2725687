import { BlockList, isIP } from 'node:net';
import { InputError } from '../solver/errors.js';

export interface Address {
  readonly host: string;
  readonly port: number;
}

const MAX_PORT = 65_535;

/** Reads HOST:PORT or [IPV6]:PORT. A port alone, with or without its colon, means loopback. */
export function parseAddress(text: string, flag: string): Address {
  const match = /^(?:(?:\[([0-9a-f:.]+)\]|([\w.-]*)):)?(\d{1,5})$/i.exec(text.trim());
  if (!match || Number(match[3]) > MAX_PORT || (match[1] && isIP(match[1]) !== 6)) {
    throw new InputError(`${flag}: "${text}" is not HOST:PORT, such as 127.0.0.1:7070`);
  }
  return { host: match[1] || match[2] || '127.0.0.1', port: Number(match[3]) };
}

export function formatAddress({ host, port }: Address): string {
  return host.includes(':') ? `[${host}]:${port}` : `${host}:${port}`;
}

export function isLoopback(host: string): boolean {
  const family = isIP(host);
  if (family === 0) return host.toLowerCase() === 'localhost';
  const loopback = new BlockList();
  loopback.addSubnet('127.0.0.0', 8);
  loopback.addAddress('::1', 'ipv6');
  return loopback.check(host, family === 6 ? 'ipv6' : 'ipv4');
}
