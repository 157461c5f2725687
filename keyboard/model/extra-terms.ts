import type { Key } from '../board/board.js';
import { areAdjacent, distanceBetween } from '../board/geometry.js';
import type { Term } from './term.js';

/** The mean distance of characters from their keys in a known layout. Those it lacks cost nothing. */
export function familiarityTerm(
  weight: number,
  known: readonly (Key | undefined)[],
  byFrequency: boolean,
): Term {
  return {
    name: 'familiarity',
    weight,
    at: (item, key, { frequencies }) =>
      known[item]
        ? (byFrequency ? frequencies[item] : 1 / known.length) * distanceBetween(key, known[item])
        : 0,
  };
}

export function ambiguityTerm(weight: number): Term {
  return {
    name: 'ambiguity',
    weight,
    flow: 'confusions',
    between: (from, to) => Number(areAdjacent(from, to)),
  };
}

export function collisionTerm(weight: number): Term {
  return { name: 'collisions', weight, flow: 'confusions', between: (from, to) => Number(from === to) };
}
