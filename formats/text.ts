import { isAscii } from 'node:buffer';
import { StringDecoder } from 'node:string_decoder';
import { detectEightBitEncoding, detectEncoding, iconv } from './encoding.js';
import { readBytes, readChunks } from './files.js';

export { detectEncoding };

export interface TextOptions {
  /** The user's `--encoding`. */
  readonly encoding?: string;
  /** Hears of a guessed encoding and of damaged bytes. */
  readonly onNote?: (text: string) => void;
}

interface ByteDecoder {
  write(bytes: Buffer): string;
  end(): string | undefined;
}

/** Turns a file's chunks into text with `\n` line ends and no byte-order mark. */
class ChunkDecoder {
  private decoder?: ByteDecoder;
  private isFirst = true;
  private endedInReturn = false;
  private damaged = false;

  constructor(
    private readonly source: string,
    private readonly options: TextOptions,
  ) {}

  write(chunk: Buffer): string {
    this.decoder ??= this.chooseDecoder(chunk);
    let text = this.decoder?.write(chunk) ?? chunk.toString('latin1');
    if (this.isFirst) text = text.replace(/^\uFEFF+/, '');
    this.isFirst = false;
    return this.tidy(text);
  }

  end(): string {
    return this.tidy(this.decoder?.end() ?? '');
  }

  /** The choice waits for as long as the text is plain ASCII. */
  private chooseDecoder(chunk: Buffer): ByteDecoder | undefined {
    const { name, note } = this.isFirst
      ? detectEncoding(chunk, this.source, this.options.encoding)
      : detectEightBitEncoding(chunk, this.source);
    if (note) this.options.onNote?.(note);
    if (name !== 'utf-8') return iconv().getDecoder(name);
    return isAscii(chunk) && this.options.encoding === undefined ? undefined : new StringDecoder('utf8');
  }

  private tidy(decoded: string): string {
    const text = this.endedInReturn && decoded.startsWith('\n') ? decoded.slice(1) : decoded;
    this.endedInReturn = text.endsWith('\r');
    if (!this.damaged && text.includes('\uFFFD')) {
      this.damaged = true;
      this.options.onNote?.(
        `${this.source} holds damaged characters. If its encoding was misread, give --encoding.`,
      );
    }
    return text.includes('\r') ? text.replace(/\r\n?/g, '\n') : text;
  }
}

/** Text from bytes in any common encoding, with `\n` line ends. `source` names them in messages. */
export function decodeText(bytes: Uint8Array, source: string, options: TextOptions = {}): string {
  const decoder = new ChunkDecoder(source, options);
  return decoder.write(Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length)) + decoder.end();
}

export async function readText(
  path: string,
  options: TextOptions & { readonly maxBytes?: number } = {},
): Promise<string> {
  return decodeText(await readBytes(path, options.maxBytes), path, options);
}

/** The same text as `readText`, in pieces of about a megabyte that may end anywhere in a line. */
export async function* streamText(path: string, options: TextOptions = {}): AsyncGenerator<string> {
  const decoder = new ChunkDecoder(path, options);
  for await (const chunk of readChunks(path)) yield decoder.write(chunk);
  const rest = decoder.end();
  if (rest !== '') yield rest;
}
