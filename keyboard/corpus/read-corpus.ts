import { quote } from '../../formats/suggest.js';
import { streamText, type TextOptions } from '../../formats/text.js';
import { InputError } from '../../solver/errors.js';
import type { CorpusFields } from '../design-schema.js';
import type { CorpusCounts } from './counts.js';
import { readGrid, recogniseGrid } from './grid-table.js';
import { readJsonTable } from './json-table.js';
import { AS_PROSE, readTable } from './table.js';
import { recogniseTable } from './table-shape.js';
import { type CountingOptions, TextCounter } from './text-counter.js';

export interface CorpusOptions extends TextOptions, CountingOptions {
  readonly format?: CorpusFields['format'];
}

/** A table is read whole. Text is streamed, and has no limit. */
const MAX_TABLE_BYTES = 64 << 20;
const SAMPLE_LENGTH = 1 << 16;
const JSON_START = /^\s*(\{\s*["}]|\[\s*[[{]\s*")/;

/** Reads one file as JSON counts, a table or prose, whichever it is. It is opened once, so it may be a pipe. */
export async function readCorpusFile(path: string, options: CorpusOptions): Promise<CorpusCounts> {
  const pieces = streamText(path, options);
  try {
    let start = '';
    for (let next; start.length <= SAMPLE_LENGTH && !(next = await pieces.next()).done;) start += next.value;
    const readWhole = options.format === 'text' ? undefined : tableReader(start, path, options.format);
    if (readWhole) return readWhole(await restOfTable(start, pieces, path));
    if (options.format === undefined && hasNumberedLines(sampleOf(start))) {
      options.onNote?.(`${path} is read as prose. If it is a table, leave just its characters and counts.`);
    }
    const counter = new TextCounter(options);
    counter.add(start);
    for await (const piece of pieces) counter.add(piece);
    counter.endText();
    return counter.counts();
  } finally {
    await pieces.return(undefined);
  }
}

export function sampleOf(start: string): string {
  return start.length <= SAMPLE_LENGTH ? start : start.slice(0, start.lastIndexOf('\n', SAMPLE_LENGTH) + 1);
}

function hasNumberedLines(sample: string): boolean {
  const lines = sample.split('\n').filter((line) => line.trim() !== '');
  const numbered = lines.filter((line) => line.length < 80 && /^\s*\d|\d%?\s*$/.test(line));
  return lines.length >= 10 && numbered.length > 0.8 * lines.length;
}

function tableReader(
  start: string,
  path: string,
  format: Exclude<CorpusOptions['format'], 'text'>,
): ((text: string) => CorpusCounts) | undefined {
  if (start.trim() === '') return undefined;
  if (/\.json$/i.test(path)) return (text) => readJsonTable(parseJson(text, path), path, format);
  const shape = recogniseTable(sampleOf(start));
  if (JSON_START.test(start) && !(shape && /^.{2}[\t;, ]\d/.test(start))) {
    return (text) => readJsonTable(parseJson(text, path), path, format);
  }
  const grid = recogniseGrid(sampleOf(start));
  if (grid) return (text) => readGrid(text, grid, path);
  if (shape) return (text) => readTable(text, shape, path, format);
  if (format === undefined && !/\.[ct]sv$/i.test(path)) return undefined;
  throw new InputError(
    `${path}: expected rows of characters and their count, but the file starts with ` +
      `${quote(start.trimStart().split('\n', 1)[0])}. ${AS_PROSE}`,
  );
}

async function restOfTable(start: string, pieces: AsyncIterable<string>, path: string): Promise<string> {
  let text = start;
  for await (const piece of pieces) {
    text += piece;
    if (text.length > MAX_TABLE_BYTES) {
      throw new InputError(
        `${path}: a table may have at most ${MAX_TABLE_BYTES >> 20} MB. Keep its commonest rows.`,
      );
    }
  }
  return text;
}

function parseJson(text: string, path: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    const { message } = error as Error;
    const position = Number(/at position (\d+)/.exec(message)?.[1] ?? NaN);
    const line = position >= 0 ? `, line ${text.slice(0, position).split('\n').length}` : '';
    throw new InputError(
      `${path}${line}: not valid JSON (${message.replace(/ in JSON at .*|, (\.\.\.)?".*/s, '')}). ${AS_PROSE}`,
    );
  }
}
