import type { Finger, Hand, Row } from '../view.js';

// Columns are counted as on a standard keyboard: Q, A and Z are in column 0, and P in column 9.

const letters = (text: string): string[] => [...text].map((letter) => `Key${letter}`);

/** The W3C codes of each row's character keys, from column -1. */
const CHARACTER_CODES: Record<Row, readonly (string | undefined)[]> = {
  number: ['Backquote', ...[...'1234567890'].map((digit) => `Digit${digit}`), 'Minus', 'Equal'],
  top: [undefined, ...letters('QWERTYUIOP'), 'BracketLeft', 'BracketRight', 'Backslash'],
  home: [undefined, ...letters('ASDFGHJKL'), 'Semicolon', 'Quote', 'Backslash'],
  bottom: ['IntlBackslash', ...letters('ZXCVBNM'), 'Comma', 'Period', 'Slash'],
  thumb: [],
};

export function characterCode(row: Row, column: number): string | undefined {
  return CHARACTER_CODES[row][column + 1];
}

const FINGER_OF_COLUMN: readonly Finger[] = ['little', 'ring', 'middle', 'index', 'index'];

export interface Fingering {
  readonly hand: Hand;
  readonly finger: Finger;
  readonly reach: number;
}

export function fingeringOfColumn(column: number): Fingering {
  const fromOutside = column < 5 ? column : 9 - column;
  return {
    hand: column < 5 ? 'left' : 'right',
    finger: FINGER_OF_COLUMN[Math.max(fromOutside, 0)],
    reach: fromOutside === 4 ? 1 : Math.max(-fromOutside, 0),
  };
}
