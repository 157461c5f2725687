// Tells an integer program by how its text begins, whatever the file is called.
import { platform } from '#platform';
import { concatBytes } from '../../platform/binary.js';
import { readChunks } from '../files.js';
import { type ModelFormat, modelFormatOf } from './model-path.js';

/** Room for the comments at the top. */
const HEAD_BYTES = 2 ** 20;
/** Gzip packs a thousandfold at most, so a step of this size unpacks to a few megabytes. */
const PACKED_STEP_BYTES = 4096;

const LP_START = /^(min|max)(imi[sz]e|imum)?(?![\w.])/i;
/** Or a semicolon, so that lp_solve's format is refused by name. */
const LP_BODY = /^[ \t]*(subject to|such that|s\.t\.|st|bounds|end)(\s|:|$)|;[ \t]*\r?$/im;
const LP_HEADING = /^m(in|ax)(imi[sz]e\b|\s*(\\|$))/i;
const MPS_START = /^(NAME(\s|$)|(OBJSENSE|OBJNAME|ROWS)\b)(?!\s*[:=,;])/i;
const MPS_ROWS = /^[ \t]*ROWS[ \t]*\r?$/im;

export const isGzipped = (bytes: Uint8Array): boolean => bytes[0] === 0x1f && bytes[1] === 0x8b;

/** The format of a text, by its first line that is not a comment. */
export function formatOfText(text: string): ModelFormat | undefined {
  const head = text.slice(0, HEAD_BYTES);
  const first = head.split(/[\r\n]/).find((line) => /^\s*[^\s*\\]/.test(line));
  if (first === undefined) return undefined;
  if (LP_START.test(first.trim()))
    return LP_HEADING.test(first.trim()) || LP_BODY.test(head) ? 'lp' : undefined;
  return MPS_START.test(first.trim()) && MPS_ROWS.test(head) ? 'mps' : undefined;
}

/** Whether a file that begins with these bytes holds an integer program, gzipped or not. */
export async function startsLikeModel(bytes: Uint8Array): Promise<boolean> {
  const head = (isGzipped(bytes) ? await unpackHead(bytes) : bytes).subarray(0, HEAD_BYTES);
  // Keywords are ASCII, so without its zeros and byte-order mark any encoding shows them.
  return formatOfText(platform.bytes.toText(head, 'latin1').replace(/[\0\P{ASCII}]+/gu, '')) !== undefined;
}

/** By its ending or its content. A pipe can be read only once, so ask `startsLikeModel` of its bytes. */
export async function isMipFile(path: string): Promise<boolean> {
  if (modelFormatOf(path)) return true;
  const file = platform.files.describe(path);
  if (!file || file.isFolder || file.bytes === 0) return false;
  for await (const chunk of readChunks(path)) return startsLikeModel(chunk);
  return false;
}

async function unpackHead(bytes: Uint8Array): Promise<Uint8Array> {
  const { Gunzip } = await import('fflate');
  const parts: Uint8Array[] = [];
  let length = 0;
  const stream = new Gunzip((part) => {
    parts.push(part);
    length += part.length;
  });
  try {
    for (let start = 0; start < Math.min(bytes.length, HEAD_BYTES) && length < HEAD_BYTES;) {
      stream.push(bytes.subarray(start, (start += PACKED_STEP_BYTES)));
    }
  } catch {
    // The reader reports the damage, if what came before it is a model.
  }
  return concatBytes(parts);
}
