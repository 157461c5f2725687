import { listOf, quote } from '../../formats/suggest.js';
import { charactersByKey, labelOf } from '../picture/labels.js';
import type { KeyView } from '../view.js';
import { cannotExpress, type ExportRequest } from './format.js';
import { completeKeymap, type Keymap, type Position } from './keymap.js';
import { STANDARD_KEYS, standardKey, type StandardKey } from './standard-keys.js';

const MOST_KEYS_NAMED = 6;

/** Each key that has a character. Refuses what no driver can type. */
export function placements({ view, layout }: ExportRequest, format: string): Map<KeyView, string> {
  const byName = charactersByKey(view, layout);
  return new Map(
    view.board.keys.flatMap((key) => {
      const characters = byName.get(key.name) ?? [];
      if (characters.length > 1) {
        const names = listOf(characters.map(quote), 'and');
        throw cannotExpress(
          format,
          `${names} share the key ${key.name}, which needs a predictive input method`,
        );
      }
      if (/\p{Cc}/u.test(characters[0] ?? '')) {
        throw cannotExpress(
          format,
          `the key ${key.name} holds the control character ${labelOf(characters[0])}`,
        );
      }
      return characters.map((character) => [key, character] as const);
    }),
  );
}

export interface StandardPosition extends Position {
  readonly usual: StandardKey;
}

/** The design on a standard keyboard, which is all that an operating system knows of a board. */
export function standardKeymap(request: ExportRequest, format: string): Keymap<StandardPosition> {
  const placed = new Map<StandardKey | undefined, string>();
  const strays: string[] = [];
  for (const [key, character] of placements(request, format)) {
    // Whichever thumb key holds the space, the system sees the space bar.
    const usual = standardKey(key.code ?? (character === ' ' && key.row === 'thumb' ? 'Space' : undefined));
    if (usual && !placed.has(usual)) placed.set(usual, character);
    else strays.push(`${key.name} (${labelOf(character)})`);
  }
  if (strays.length > 0) {
    const more = strays.length - MOST_KEYS_NAMED;
    const names = listOf(more > 1 ? [...strays.slice(0, MOST_KEYS_NAMED), `${more} more`] : strays, 'and');
    throw cannotExpress(
      format,
      `a standard keyboard has no character key in the place of ${names} on the board ` +
        `${quote(request.view.board.name)}. Leave those keys out of the design, or export to qmk, kle or svg`,
    );
  }
  return completeKeymap(STANDARD_KEYS.map((usual) => ({ usual, placed: placed.get(usual) })));
}

/**
 * For each key, the US key that it stands for in shortcuts, so that Ctrl+C goes where C goes.
 * Each US key is used once; a letter of another script keeps the key that is printed under it.
 */
export function shortcutKeys({ keys }: Keymap<StandardPosition>): StandardKey[] {
  const unused = new Set(STANDARD_KEYS);
  const chosen: (StandardKey | undefined)[] = keys.map(() => undefined);
  const offer = (isWanted: (key: (typeof keys)[number], candidate: StandardKey) => boolean): void =>
    keys.forEach((key, index) => {
      chosen[index] ??= [...unused].find((candidate) => isWanted(key, candidate));
      if (chosen[index]) unused.delete(chosen[index]);
    });
  offer((key, candidate) => key.placed?.toLowerCase() === candidate.plain);
  offer((key, candidate) => key.main.plain === candidate.plain);
  offer((key, candidate) => key.usual === candidate);
  offer(() => true);
  return chosen as StandardKey[];
}
