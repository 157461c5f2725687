import { InputError } from '../../solver/errors.js';
import type { KeyOutline } from './board.js';
import { centreKey } from './geometry.js';
import { isRecord, readLength, readSize } from './json-fields.js';

/** VIA puts a key's matrix position in its first legend, its layout option in the fourth, and "e0" on a knob. */
const VIA_OPTION_LEGEND = 3;
const NUMBER_PAIR = /^\s*(\d+)\s*,\s*(\d+)\s*$/;

/** Reads the rows of keyboard-layout-editor, in which objects move a cursor and strings place keys. */
export function readKleRows(rows: readonly unknown[], source: string, dialect: 'kle' | 'via'): KeyOutline[] {
  const keys: KeyOutline[] = [];
  const pivot = { x: 0, y: 0 };
  const cursor = { x: 0, y: 0 };
  let rotation = 0;
  rows.forEach((row, rowIndex) => {
    if (rowIndex === 0 && isRecord(row)) return;
    const place = `${source}, row ${rowIndex + 1}`;
    if (!Array.isArray(row)) throw new InputError(`${place}: expected a list of keys.`);
    let next: Record<string, unknown> = {};
    for (const entry of row as unknown[]) {
      if (typeof entry === 'string') {
        const key = placeKey(next, place);
        const legends = entry.split('\n');
        const option = dialect === 'via' ? NUMBER_PAIR.exec(legends[VIA_OPTION_LEGEND] ?? '') : null;
        const isDecal = next.d === true;
        if (!isDecal && Number(option?.[2] ?? 0) === 0) {
          keys.push({ ...key, ...describe(legends, dialect), sourceIndex: keys.length });
        }
        cursor.x += key.width;
        next = {};
      } else if (isRecord(entry)) {
        moveCursor(entry, place);
        next = { ...next, ...entry };
      } else {
        throw new InputError(
          `${place}: expected a legend in quotes or properties, not ${JSON.stringify(entry)}.`,
        );
      }
    }
    cursor.x = pivot.x;
    cursor.y += 1;
  });
  return keys;

  function moveCursor(properties: Record<string, unknown>, place: string): void {
    rotation = readLength(properties, 'r', place, rotation);
    if ('rx' in properties || 'ry' in properties) {
      pivot.x = readLength(properties, 'rx', place, pivot.x);
      pivot.y = readLength(properties, 'ry', place, pivot.y);
      Object.assign(cursor, pivot);
    }
    cursor.x += readLength(properties, 'x', place, 0);
    cursor.y += readLength(properties, 'y', place, 0);
  }

  function placeKey(properties: Record<string, unknown>, place: string): KeyOutline {
    const width = readSize(properties, 'w', place, 1);
    const height = readSize(properties, 'h', place, 1);
    const key = centreKey({ ...cursor, width, height }, rotation, pivot);
    if (!['x2', 'y2', 'w2', 'h2'].some((field) => properties[field])) return key;
    const secondWidth = readLength(properties, 'w2', place, 0) || width;
    const secondHeight = readLength(properties, 'h2', place, 0) || height;
    const x = readLength(properties, 'x2', place, 0) + (secondWidth - width) / 2;
    const y = readLength(properties, 'y2', place, 0) + (secondHeight - height) / 2;
    return { ...key, secondPart: { x, y, width: secondWidth, height: secondHeight } };
  }
}

function describe(legends: readonly string[], dialect: 'kle' | 'via'): Pick<KeyOutline, 'legend' | 'matrix'> {
  const matrix = NUMBER_PAIR.exec(legends[0]);
  if (matrix) return { matrix: [Number(matrix[1]), Number(matrix[2])] };
  // Of "!\n1", the second is what the key types without Shift.
  const unshifted =
    [...legends[0]].length === 1 && [...(legends[1] ?? '')].length === 1 ? legends[1] : undefined;
  const legend = (unshifted ?? legends.find((text) => text.trim() !== ''))?.trim();
  return dialect === 'kle' && legend ? { legend } : {};
}
