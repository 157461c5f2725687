import { extentOf } from '../picture/geometry.js';
import { charactersByKey, labelOf } from '../picture/labels.js';
import type { KeyView } from '../view.js';
import type { ExportedFile, ExportRequest } from './format.js';
import { completeKeymap, isLetter, type Pair, type Position } from './keymap.js';
import { standardKey, US_KEYS } from './standard-keys.js';

type Properties = Record<string, number>;
type Row = (string | Properties)[];

/** The editor reads legends as HTML. */
function asHtml(text: string): string {
  return text.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('>', '&gt;');
}

/** Top and bottom legend. A letter is printed once. */
function legendsOf(pair?: Pair): string[] {
  if (!pair) return ['', ''];
  const isSingle = isLetter(pair) || pair.plain === pair.shifted;
  return isSingle ? [labelOf(pair.plain), ''] : [labelOf(pair.shifted), labelOf(pair.plain)];
}

const tidy = (length: number): number => Number(length.toFixed(4)) + 0;

/** The key's offset from the cursor, and its size, without the values that the editor assumes. */
function shapeOf({ width, height, secondPart }: KeyView, x: number, y: number): Properties {
  const defaults: Properties = { x: 0, y: 0, w: 1, h: 1 };
  const second = secondPart && {
    x2: secondPart.x + (width - secondPart.width) / 2,
    y2: secondPart.y + (height - secondPart.height) / 2,
    w2: secondPart.width,
    h2: secondPart.height,
  };
  return Object.fromEntries(
    Object.entries({ x, y, w: width, h: height, ...second })
      .map(([name, value]) => [name, tidy(value)] as const)
      .filter(([name, value]) => value !== defaults[name]),
  );
}

/** Each row starts at the left, one unit below the last. Rotated keys come last, since rotation persists. */
function rowsOf(keys: readonly KeyView[], legendOf: (key: KeyView) => string): Row[] {
  const { left, top } = extentOf(keys.map((key) => ({ ...key, shape: 'rectangle' })));
  const rows: Row[] = [];
  const cursor = { x: 0, y: -1, line: NaN };
  const add = (key: KeyView, properties: Properties): unknown =>
    rows[rows.length - 1].push(...(Object.keys(properties).length > 0 ? [properties] : []), legendOf(key));

  for (const key of keys.filter(({ rotation }) => rotation === 0)) {
    const [x, y] = [tidy(key.x - key.width / 2 - left), tidy(key.y - key.height / 2 - top)];
    if (key.line !== cursor.line) {
      rows.push([]);
      [cursor.x, cursor.y, cursor.line] = [0, cursor.y + 1, key.line];
    }
    add(key, shapeOf(key, x - cursor.x, y - cursor.y));
    [cursor.x, cursor.y] = [x + key.width, y];
  }
  for (const key of keys.filter(({ rotation }) => rotation !== 0)) {
    rows.push([]);
    const pivot = { r: key.rotation, rx: tidy(key.x - left), ry: tidy(key.y - top) };
    add(key, { ...pivot, ...shapeOf(key, -key.width / 2, -key.height / 2) });
  }
  return rows;
}

/** JSON for keyboard-layout-editor.com. */
export function exportKle({ name, view, layout }: ExportRequest): ExportedFile {
  const { keys } = view.board;
  const byKey = charactersByKey(view, layout);
  const positions = keys.map((key) => ({
    key,
    usual: standardKey(key.code),
    placed: byKey.get(key.name)?.[0],
  }));
  // With the rest of a US keyboard around it, the board gets the legends that the system's drivers type.
  const around = US_KEYS.filter((usKey) => !positions.some(({ usual }) => usual === usKey));
  const keymap = completeKeymap<Position & { key?: KeyView }>([
    ...positions.filter(({ usual, placed }) => usual ?? placed),
    ...around.map((usual) => ({ usual })),
  ]);
  const legendOf = (key: KeyView): string => {
    const characters = byKey.get(key.name) ?? [];
    if (characters.length > 1) return asHtml(characters.map(labelOf).join(' '));
    const binding = keymap.keys.find((candidate) => candidate.key === key);
    if (!binding) return asHtml(key.legend ?? '');
    return asHtml([...legendsOf(binding.main), ...legendsOf(binding.extra)].join('\n').trimEnd());
  };
  const lines = [{ name }, ...rowsOf(keys, legendOf)].map((row) => `  ${JSON.stringify(row)}`);
  const notes: string[] = [];
  if (keys.some(({ shape }) => shape === 'hexagon')) {
    notes.push('The editor has no hexagons, so the keys are squares with the same centres.');
  }
  return { contents: `[\n${lines.join(',\n')}\n]\n`, notes };
}
