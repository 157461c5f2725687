import { type Key, onSameFinger, onSameHand } from '../board/board.js';
import { offsetFrom } from '../board/geometry.js';
import { FINGERS, ROWS } from '../view.js';
import { type Model, type PairTerm, type Settings, withDefaults } from './term.js';

export const ERGONOMIC_DEFAULTS = {
  effort: 1,
  sameFingerBigrams: 10,
  sameFingerSkipgrams: 2,
  lateralStretches: 3,
  scissors: 5,
  inwardRolls: -0.25,
  outwardRolls: 0.25,
  rows: { number: 2, top: 0.6, home: 0, bottom: 0.9, thumb: 0 },
  fingers: { little: 0.8, ring: 0.5, middle: 0.2, index: 0.2, thumb: 0.2 },
  reach: 0.6,
  stretchDistance: 2,
};

/** How many fingers towards the thumb a pair moves; undefined across hands and for thumbs. */
export function fingersInward(from: Key, to: Key): number | undefined {
  if (!onSameHand(from, to) || from.finger === 'thumb' || to.finger === 'thumb') return undefined;
  return FINGERS.indexOf(to.finger) - FINGERS.indexOf(from.finger);
}

export const repeatsFinger = (from: Key, to: Key): boolean => from !== to && onSameFinger(from, to);
const onNeighbouringFingers = (from: Key, to: Key): boolean => Math.abs(fingersInward(from, to) ?? 0) === 1;

export function ergonomicModel(
  settings: Settings<typeof ERGONOMIC_DEFAULTS>,
  keyEffort: ReadonlyMap<Key, number>,
): Model {
  const weights = withDefaults(ERGONOMIC_DEFAULTS, settings);
  const effortOf = (key: Key): number =>
    keyEffort.get(key) ?? weights.rows[key.row] + weights.fingers[key.finger] + weights.reach * key.reach;
  const shareOf = (
    name: string,
    weight: number,
    counts: (from: Key, to: Key) => boolean,
    flow: PairTerm['flow'] = 'bigrams',
  ): PairTerm => ({ name, weight, flow, between: (from, to) => Number(counts(from, to)) });
  const isStretch = (from: Key, to: Key): boolean =>
    onNeighbouringFingers(from, to) && Math.abs(offsetFrom(from, to).x) >= weights.stretchDistance - 0.01;
  const isScissor = (from: Key, to: Key): boolean =>
    onNeighbouringFingers(from, to) && Math.abs(ROWS.indexOf(from.row) - ROWS.indexOf(to.row)) >= 2;
  return {
    name: 'ergonomic',
    description: 'the ergonomic model',
    isTime: false,
    terms: [
      {
        name: 'effort',
        weight: weights.effort,
        at: (item, key, { frequencies }) => frequencies[item] * effortOf(key),
      },
      shareOf('sameFingerBigrams', weights.sameFingerBigrams, repeatsFinger),
      shareOf('sameFingerSkipgrams', weights.sameFingerSkipgrams, repeatsFinger, 'skipgrams'),
      shareOf('lateralStretches', weights.lateralStretches, isStretch),
      shareOf('scissors', weights.scissors, isScissor),
      shareOf('inwardRolls', weights.inwardRolls, (from, to) => (fingersInward(from, to) ?? 0) > 0),
      shareOf('outwardRolls', weights.outwardRolls, (from, to) => (fingersInward(from, to) ?? 0) < 0),
    ],
  };
}
