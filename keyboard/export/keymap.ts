import { labelOf } from '../picture/labels.js';
import { US_KEYS, US_ROWS, usKeyOf, type StandardKey } from './standard-keys.js';

/** What a key types, without Shift and with it. */
export interface Pair {
  readonly plain: string;
  readonly shifted: string;
}

export interface Position {
  /** The key that stands here on a US keyboard. */
  readonly usual?: StandardKey;
  /** The character that the design puts here. */
  readonly placed?: string;
  /** Holding this key reaches the extra level, so it has none itself. */
  readonly isLayerKey?: boolean;
}

export interface Binding {
  readonly main: Pair;
  /** Typed with AltGr, Option or a layer key held. */
  readonly extra?: Pair;
}

export interface Keymap<Place extends Position> {
  readonly keys: readonly (Place & Binding)[];
  /** Displaced US keys for which a small board has no room. */
  readonly omitted: readonly Pair[];
}

/** Displaced keys take the freed ones in this order, ahead of all others. */
const MOST_NEEDED = " .,'/;-[]";

export const samePair = (one: Pair, other?: Pair): boolean =>
  one.plain === other?.plain && one.shifted === other.shifted;

export function isLetter({ plain, shifted }: Pair): boolean {
  return plain !== shifted && /^\p{Ll}/u.test(plain);
}

/** The capital, or the US partner of a digit or mark, or else the character itself. */
function shiftedForm(character: string, placed: ReadonlySet<string>): string {
  if (character === 'i' && placed.has('ı')) return 'İ';
  if (character === 'ß') return 'ẞ';
  const capital = character.toUpperCase().normalize();
  const isOneLetter = /^\P{M}\p{M}*$/u.test(capital);
  return usKeyOf(character)?.shifted ?? (isOneLetter ? capital : character);
}

/**
 * Completes a design from the US layout. Each position must have a usual key or a placed character.
 * A US key that the design covers moves to a key that the design has freed, or else to the extra level.
 */
export function completeKeymap<Place extends Position>(positions: readonly Place[]): Keymap<Place> {
  const placed = new Set(positions.flatMap((position) => position.placed ?? []));
  const keys: (Place & { main: Pair; extra?: StandardKey })[] = positions.map((position) => {
    const plain = position.placed ?? position.usual?.plain ?? '';
    return {
      ...position,
      main: { plain, shifted: shiftedForm(plain, position.placed ? placed : new Set()) },
    };
  });
  const freed = keys.filter((key) => key.placed === undefined && placed.has(key.main.plain));
  // Not every keyboard has the ISO key, so nothing may depend on it unless the design does.
  const isCertain = (key: Place): boolean => key.placed !== undefined || key.usual?.code !== 'IntlBackslash';
  const typed = new Set(
    keys
      .filter((key) => isCertain(key) && !freed.includes(key))
      .flatMap(({ main }) => [main.plain, main.shifted]),
  );
  const isAbsent = (usKey: StandardKey): boolean => !positions.some(({ usual }) => usual === usKey);
  const rank = (usKey: StandardKey): number =>
    (isAbsent(usKey) ? 100 : 0) + (MOST_NEEDED.includes(usKey.plain) ? MOST_NEEDED.indexOf(usKey.plain) : 50);
  const displaced = US_KEYS.filter(({ plain, shifted }) => !typed.has(plain) || !typed.has(shifted)).sort(
    (one, other) => rank(one) - rank(other),
  );

  for (const key of freed.filter(isCertain)) key.main = displaced.shift() ?? key.main;
  const hosts = keys.filter(({ isLayerKey }) => !isLayerKey);
  const homeless: StandardKey[] = [];

  for (const usKey of displaced) {
    // Without a number row, digits go to the letters under them.
    const spot =
      isAbsent(usKey) && /\d/.test(usKey.plain) ? US_ROWS[1][US_ROWS[0].indexOf(usKey) - 1] : usKey;
    const home = hosts.find(({ usual }) => usual === spot);
    if (home?.extra) homeless.push(home.extra);
    if (home) home.extra = usKey;
    else homeless.push(usKey);
  }
  homeless.sort((one, other) => US_KEYS.indexOf(one) - US_KEYS.indexOf(other));
  for (const key of hosts) key.extra ??= homeless.shift();
  return { keys, omitted: homeless };
}

export function pairText({ plain, shifted }: Pair): string {
  return [...new Set([plain, shifted])].map(labelOf).join(' ');
}

/** Tells where each displaced character went. `modifier` names the key that reaches the extra level. */
export function displacementNotes({ keys, omitted }: Keymap<Position>, modifier: string): string[] {
  const moved = keys.filter(({ placed, usual, main }) => placed === undefined && !samePair(main, usual));
  const extras = keys.flatMap(({ main, extra }) =>
    extra ? [`${pairText(extra)} on ${labelOf(main.plain)}`] : [],
  );
  const moves = moved.map(
    ({ main, usual }) => `${pairText(main)} to the US ${labelOf(usual?.plain.toUpperCase() ?? '')} key`,
  );
  const note = (lead: string, items: string[]): string[] =>
    items.length > 0 ? [`${lead}:${items.map((item) => `\n  ${item}`).join('')}`] : [];
  return [
    ...note('Displaced characters moved to freed keys', moves),
    ...note(`Typed with ${modifier} held`, extras),
    ...note('Warning: the board has no room for these, so they cannot be typed', omitted.map(pairText)),
  ];
}
