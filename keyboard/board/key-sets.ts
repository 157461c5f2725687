import { didYouMean, quote } from '../../formats/suggest.js';
import { InputError } from '../../solver/errors.js';
import { FINGERS, HANDS, ROWS } from '../view.js';
import { type Board, fingerName, type Key, keysByLine } from './board.js';

const GROUP_NAMES = [
  'all',
  ...HANDS,
  ...ROWS,
  ...FINGERS,
  ...HANDS.flatMap((hand) => FINGERS.map((finger) => `${hand}-${finger}`)),
];
const POSITION = /^r(\d+)c(\d+)$/;
const RANGE = /^r(\d+)c(\d+)-r(\d+)c(\d+)$/;

/** By its name or its standard position, in either letter case. */
export function keyNamed(board: Board, name: string): Key | undefined {
  const wanted = name.trim().normalize('NFC').toLowerCase();
  return (
    board.keys.find((key) => key.name.normalize('NFC').toLowerCase() === wanted) ??
    board.keys.find((key) => key.code?.toLowerCase() === wanted)
  );
}

export function requireKey(
  board: Board,
  name: string,
  place: string,
  otherNames: readonly string[] = [],
): Key {
  const key = keyNamed(board, name);
  if (key) return key;
  const lines = keysByLine(board.keys);
  const position = POSITION.exec(name.trim().toLowerCase());
  const line = position ? lines.at(Math.min(Math.max(Number(position[1]), 1), lines.length) - 1)! : [];
  const closest = line.at(Math.min(Math.max(Number(position?.[2]), 1), line.length) - 1);
  const names = [...board.keys.flatMap((other) => [other.name, other.code ?? other.name]), ...otherNames];
  throw new InputError(
    `${place}: the ${board.name} board has no key ${quote(name)}. Its keys are ${describeKeys(board.keys)}.` +
      (closest ? ` The nearest is ${closest.name}.` : didYouMean(name, names)),
  );
}

/** The keys in any of the named sets, in the board's order. */
export function selectKeys(board: Board, sets: string | readonly string[], place: string): Key[] {
  const names = [sets].flat().flatMap((list) => list.split(/[\s,;]+/).filter((name) => name !== ''));
  if (names.length === 0) throw new InputError(`${place}: no key is named.`);
  const chosen = new Set(names.flatMap((name) => keysOfSet(board, name, place)));
  return board.keys.filter((key) => chosen.has(key));
}

function keysOfSet(board: Board, given: string, place: string): readonly Key[] {
  const name = given.toLowerCase();
  const single = keyNamed(board, name);
  if (single) return [single];
  if (name === 'all') return board.keys;
  const range = RANGE.exec(name)?.slice(1).map(Number);
  const between = (value: number, one: number, other: number): boolean =>
    (value - one) * (value - other) <= 0;
  const keys = keysByLine(board.keys).flatMap((line) =>
    line.filter((key, index) =>
      range
        ? between(key.line, range[0], range[2]) && between(index + 1, range[1], range[3])
        : [`r${key.line}`, key.row, key.hand, key.finger, fingerName(key)].includes(name),
    ),
  );
  if (keys.length > 0) return keys;
  if (range || GROUP_NAMES.includes(name)) {
    throw new InputError(`${place}: the ${board.name} board has no keys in ${quote(given)}.`);
  }
  return [requireKey(board, given, place, GROUP_NAMES)];
}

/** Lists keys briefly, in a form that `selectKeys` reads back. */
export function describeKeys(keys: readonly Key[]): string {
  const runs: Key[][] = [];
  for (const key of keys) {
    const previous = POSITION.exec(runs.at(-1)?.at(-1)?.name ?? '');
    if (previous && key.name === `r${previous[1]}c${Number(previous[2]) + 1}`) runs.at(-1)!.push(key);
    else runs.push([key]);
  }
  return runs.map((run) => (run.length > 1 ? `${run[0].name}-${run.at(-1)!.name}` : run[0].name)).join(', ');
}
