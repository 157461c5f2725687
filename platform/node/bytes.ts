import { isAscii, isUtf8 } from 'node:buffer';
import { createHash } from 'node:crypto';
import { createRequire } from 'node:module';
import type Zlib from 'node:zlib';
import type { Bytes } from '../platform.js';

/** Few runs need it, and every thread would wait for it to load. */
const zlib = (): typeof Zlib => createRequire(import.meta.url)('node:zlib') as typeof Zlib;

export const asBuffer = (bytes: Uint8Array): Buffer =>
  Buffer.isBuffer(bytes) ? bytes : Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);

export const bytes: Bytes = {
  toText: (data, spelling) => asBuffer(data).toString(spelling),
  fromText: (text, spelling) => Buffer.from(text, spelling),
  copyUnits(text, target) {
    Buffer.from(target.buffer, target.byteOffset, target.byteLength).write(text, 'utf16le');
  },
  isAscii,
  isUtf8,
  sha256(parts) {
    const hash = createHash('sha256');
    for (const part of parts) hash.update(part);
    return hash.digest();
  },
  deflateRuns: (data) => zlib().deflateSync(data, { strategy: zlib().constants.Z_RLE }),
  decompress: (data, format, maxOutputLength) =>
    zlib()[format === 'gzip' ? 'gunzipSync' : 'inflateSync'](data, { maxOutputLength }),
};
