import { isMap, isNode, isScalar, LineCounter, parseDocument } from 'yaml';
import { readText, type TextOptions } from '../formats/text.js';
import { InputError } from '../solver/errors.js';
import { checkDesign } from './design-check.js';
import type { DesignFile } from './design-schema.js';
import type { FieldPath, Origin } from './origin.js';

const MAX_DESIGN_BYTES = 4 << 20;

export interface ParsedDesign {
  readonly fields: DesignFile;
  readonly placeOf: Origin['placeOf'];
}

/** Reads YAML, and JSON as the subset of YAML that it is, so that both get line numbers. */
export async function readDesignFile(path: string, options: TextOptions): Promise<ParsedDesign> {
  const text = await readText(path, { ...options, maxBytes: MAX_DESIGN_BYTES });
  const lineCounter = new LineCounter();
  const document = parseDocument(text, { lineCounter, prettyErrors: false, stringKeys: true });
  const placeAt = (offset: number): string => `${path}, line ${lineCounter.linePos(offset).line}`;
  // An unknown tag is only a warning to the parser, but here it is an unquoted "!" that would get lost.
  const fault = document.errors.at(0) ?? document.warnings.at(0);
  if (fault) {
    const cause = fault.code === 'DUPLICATE_KEY' ? 'this name is given twice' : fault.message;
    const hint = ['DUPLICATE_KEY', 'TAB_AS_INDENT'].includes(fault.code)
      ? ''
      : ' Text with punctuation needs quotes.';
    throw new InputError(`${placeAt(fault.pos[0])}: ${cause}.${hint}`);
  }
  if (document.contents === null) throw new InputError(`${path}: the design is empty.`);

  const placeOf = (...field: FieldPath): string => {
    if (field.length === 0) return path;
    const parent = document.getIn(field.slice(0, -1), true);
    const node = isMap(parent)
      ? parent.items.find(({ key }) => isScalar(key) && key.value === field.at(-1))?.key
      : document.getIn(field, true);
    return isNode(node) && node.range ? placeAt(node.range[0]) : placeOf(...field.slice(0, -1));
  };
  let value: unknown;
  try {
    value = document.toJS();
  } catch (error) {
    throw new InputError(`${path}: ${(error as Error).message}.`);
  }
  return { fields: checkDesign(value, placeOf), placeOf };
}
