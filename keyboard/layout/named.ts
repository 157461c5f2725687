import { keysByLine, SPACE_KEY } from '../board/board.js';
import { characterCode } from '../board/standard-positions.js';
import { isLetter, SPACE } from '../corpus/characters.js';
import type { Frame, Placement } from '../design.js';

const STANDARD_ROWS = ['number', 'top', 'home', 'bottom'] as const;

/** Each row starts one column left of Q, A and Z, and a space marks a place without a character. */
const STANDARD_LAYOUTS = new Map([
  ['qwerty', ['`1234567890-=', ' qwertyuiop[]\\', " asdfghjkl;'", ' zxcvbnm,./']],
  ['dvorak', ['`1234567890[]', " ',.pyfgcrl/=\\", ' aoeuidhtns-', ' ;qjkxbmwvz']],
  ['colemak', ['`1234567890-=', ' qwfpgjluy;[]\\', " arstdhneio'", ' zxcvbkm,./']],
  ['qwertz', ['^1234567890ß´', ' qwertzuiopü+', ' asdfghjklöä#', '<yxcvbnm,.-']],
  ['azerty', ['²&é"\'(-è_çà)=', ' azertyuiop^$', ' qsdfghjklmù*', '<wxcvbn,;:!']],
  ['jcuken', ['ё1234567890-=', ' йцукенгшщзхъ\\', ' фывапролджэ', ' ячсмитьбю.']],
]);

/** Zhai, Hunter and Smith's layout. Its full stop and comma lie outside the hexagon, so they take its free keys. */
const METROPOLIS = ['kwmuq', 'chtofz', 'jie ngb', 'vrsad.', 'xply,'];

export const LAYOUT_NAMES = [...STANDARD_LAYOUTS.keys(), 'metropolis', 'alphabetical'];

/** As much of a named layout as the board has keys for; undefined if the name is unknown. */
export function namedLayout(givenName: string, frame: Frame): Placement | undefined {
  const name = givenName.toLowerCase();
  if (name === 'alphabetical') return alphabetical(frame);
  if (name === 'metropolis') return metropolis(frame);
  const rows = STANDARD_LAYOUTS.get(name);
  if (!rows) return undefined;
  const characterAt = new Map<string | undefined, string>([['Space', SPACE]]);
  rows.forEach((row, index) =>
    [...row].forEach((character, at) => {
      if (character !== SPACE) characterAt.set(characterCode(STANDARD_ROWS[index], at - 1), character);
    }),
  );
  const keys = frame.board.keys.filter((key) => characterAt.has(key.code));
  return new Map(keys.map((key) => [characterAt.get(key.code)!, key]));
}

function metropolis({ board }: Frame): Placement {
  const lengths = keysByLine(board.keys).map((line) => line.length);
  const fits = lengths.join() === METROPOLIS.map((row) => row.length).join();
  return new Map(fits ? [...METROPOLIS.join('')].map((character, at) => [character, board.keys[at]]) : []);
}

/** Letters, then other characters, then the space, in reading order. */
function alphabetical({ characters, slots }: Frame): Placement {
  const letters = characters.filter(isLetter).sort(new Intl.Collator('en').compare);
  const others = characters.filter((character) => !isLetter(character) && character !== SPACE);
  const placement = new Map<string, Frame['keys'][number]>();
  if (characters.includes(SPACE)) {
    const firstEmpty = slots.find((key) => slots.indexOf(key) >= characters.length - 1);
    placement.set(SPACE, slots.find((key) => key.name === SPACE_KEY) ?? firstEmpty!);
  }
  const free = slots.filter((key) => key !== placement.get(SPACE));
  [...letters, ...others].forEach((character, at) => placement.set(character, free[at]));
  return placement;
}
