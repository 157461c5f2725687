import {
  closeSync,
  fstatSync,
  openSync,
  promises,
  readdirSync,
  readFileSync,
  readSync,
  statSync,
} from 'node:fs';
import { basename, dirname, isAbsolute, join, resolve } from 'node:path';
import type { Files } from '../platform.js';
import { draftFile } from './draft-file.js';
import { packageUrl } from './package-path.js';

export const files: Files = {
  describe(path) {
    try {
      const found = statSync(path);
      return { isFolder: found.isDirectory(), isRegular: found.isFile(), bytes: found.size };
    } catch {
      return undefined;
    }
  },

  list: (folder) =>
    readdirSync(folder, { withFileTypes: true }).map((entry) => ({
      name: entry.name,
      kind: entry.isDirectory() ? 'folder' : entry.isFile() ? 'file' : 'other',
    })),

  async *chunks(path, chunkBytes) {
    const found = files.describe(path);
    // Node takes longer to start its pool of reading threads than to read a small file.
    if (found?.isRegular && found.bytes > 0 && found.bytes < chunkBytes) {
      yield readFileSync(path);
      return;
    }
    const file = await promises.open(path);
    try {
      for (let filled = chunkBytes; filled === chunkBytes;) {
        const chunk = Buffer.allocUnsafe(chunkBytes);
        for (filled = 0; filled < chunkBytes;) {
          const { bytesRead } = await file.read(chunk, filled, chunkBytes - filled, null);
          if (bytesRead === 0) break;
          filled += bytesRead;
        }
        if (filled > 0) yield chunk.subarray(0, filled);
      }
    } finally {
      await file.close();
    }
  },

  open(path) {
    const descriptor = openSync(path, 'r');
    return {
      bytes: fstatSync(descriptor).size,
      read(start, length) {
        const bytes = new Uint8Array(length);
        return bytes.subarray(0, readSync(descriptor, bytes, 0, length, start));
      },
      close: () => closeSync(descriptor),
    };
  },

  draft: draftFile,
  packaged: (path) => Promise.resolve(readFileSync(packageUrl(path), 'utf8')),
  nameOf: (path) => basename(path),
  folderOf: (path) => dirname(path),
  within: (folder, path) => (isAbsolute(path) ? path : join(folder, path)),
  absolute: (path) => resolve(path),
};
