import { listOf } from '../../formats/suggest.js';
import { labelOf } from '../picture/labels.js';
import {
  banner,
  cannotExpress,
  hex,
  refuseSequence,
  type ExportedFile,
  type ExportRequest,
} from './format.js';
import {
  completeKeymap,
  displacementNotes,
  samePair,
  type Binding,
  type Keymap,
  type Pair,
} from './keymap.js';
import { qmkBoard, type Switch } from './qmk-board.js';
import { usKeyOf } from './standard-keys.js';

/** `UP(i, j)` has seven bits for each index. */
const MOST_PAIRED_CODE_POINTS = 128;
const LAYER_KEY = 'MO(1)';
const TRANSPARENT = '_______';
const NOTHING = 'XXXXXXX';

/** Spare keys take these, in this order, if the board has none yet. */
const ESSENTIALS: Readonly<Record<string, string>> = {
  KC_LSFT: 'Shift',
  KC_BSPC: 'Backspace',
  KC_ENT: 'Enter',
  KC_LCTL: 'Ctrl',
  KC_TAB: 'Tab',
  KC_ESC: 'Esc',
  KC_LALT: 'Alt',
  KC_LGUI: 'GUI',
};

/** Characters outside the US layout are added to `codePoints`, which becomes the Unicode map. */
function keycode(pair: Pair, codePoints: string[]): string {
  const usKey = usKeyOf(pair.plain);
  if (usKey && samePair(pair, usKey)) return usKey.qmk;
  if (usKey && pair.plain === pair.shifted) return `S(${usKey.qmk})`;
  const [plain, shifted] = [pair.plain, pair.shifted].map((character) => {
    refuseSequence('qmk', character);
    if (!codePoints.includes(character)) codePoints.push(character);
    return codePoints.indexOf(character);
  });
  if (plain === shifted) return `UM(${plain})`;
  if (Math.max(plain, shifted) < MOST_PAIRED_CODE_POINTS) return `UP(${plain}, ${shifted})`;
  throw cannotExpress('qmk', `its Unicode map pairs ${MOST_PAIRED_CODE_POINTS} characters at most`);
}

function unicodeMap(codePoints: readonly string[]): string {
  const entries = codePoints.map((character, index) => {
    const comment = /^[\p{L}\p{N}]/u.test(character) ? ` // ${character}` : '';
    return `    [${index}] = 0x${hex(character.codePointAt(0) ?? 0).toUpperCase()},${comment}`;
  });
  return `#ifndef UNICODEMAP_ENABLE
#    error "Add UNICODEMAP_ENABLE = yes to rules.mk"
#endif

const uint32_t PROGMEM unicode_map[] = {
${entries.join('\n')}
};`;
}

function layerText(switches: readonly Switch[], keycodes: readonly string[], macro?: string): string {
  const lines: string[][] = [];
  switches.forEach(({ line, matrix }, index) => {
    if (line !== switches[index - 1]?.line) lines.push([]);
    lines[lines.length - 1].push(macro ? keycodes[index] : `[${matrix?.join('][')}] = ${keycodes[index]}`);
  });
  const body = lines
    .map(
      (cells) =>
        `        ${cells
          .map((cell) => `${cell},`.padEnd(8))
          .join(' ')
          .trimEnd()}`,
    )
    .join('\n')
    .slice(0, -1);
  return macro ? `${macro}(\n${body}\n    )` : `{\n${body}\n    }`;
}

/** Gives spare keys, those under the thumbs first, the wanted keycodes. Returns those that found no key. */
function fillSpareKeys(switches: readonly Switch[], layer: string[], wanted: readonly string[]): string[] {
  const waiting = wanted.filter((code) => !layer.includes(code));
  const order = [...switches.keys()].sort(
    (one, other) => Number(!switches[one].isThumb) - Number(!switches[other].isThumb),
  );
  for (const index of order) if (layer[index] === NOTHING) layer[index] = waiting.shift() ?? NOTHING;
  return waiting;
}

type Numbered = Switch & { readonly index: number };

/** Right Alt or a spare key reaches the second layer. Failing those, a plain key does while it is held. */
function keymapFor(switches: readonly Switch[]): Keymap<Numbered> {
  const positions = switches.map((one, index) => ({ ...one, index }));
  const typing = positions.filter(({ usual, placed }) => usual ?? placed);
  const keymap = completeKeymap(typing);
  const hasSpareKey = positions.some(
    (one) => !typing.includes(one) && (one.fixed ?? 'KC_RALT') === 'KC_RALT',
  );
  if (hasSpareKey || keymap.keys.every(({ extra }) => !extra)) return keymap;
  const plainKeys = keymap.keys.filter(({ main }) => samePair(main, usKeyOf(main.plain)));
  const held = plainKeys.find(({ main }) => main.plain === ' ') ?? plainKeys.at(-1);
  if (!held) throw cannotExpress('qmk', 'no key is left to reach the displaced characters');
  return completeKeymap(typing.map((one) => ({ ...one, isLayerKey: one.index === held.index })));
}

/** Returns the key's name. */
function addLayerKey(switches: readonly Switch[], layer: string[], held?: Numbered & Binding): string {
  if (held) {
    layer[held.index] = `LT(1, ${layer[held.index]})`;
    return labelOf(held.main.plain);
  }
  const rightAlt = layer.indexOf('KC_RALT');
  if (rightAlt >= 0) layer[rightAlt] = LAYER_KEY;
  else fillSpareKeys(switches, layer, [LAYER_KEY]);
  return rightAlt >= 0 ? 'right Alt' : `the ${LAYER_KEY} key`;
}

/** A keymap.c, for a system that is set to the US layout. */
export function exportQmk(request: ExportRequest): ExportedFile {
  const { macro, switches, note } = qmkBoard(request);
  const keymap = keymapFor(switches);
  const codePoints: string[] = [];
  const main = switches.map(({ fixed }) => fixed ?? NOTHING);
  const extra = switches.map(() => TRANSPARENT);
  for (const key of keymap.keys) {
    main[key.index] = keycode(key.main, codePoints);
    if (key.extra) extra[key.index] = keycode(key.extra, codePoints);
  }
  const hasExtra = keymap.keys.some((key) => key.extra);
  const layerKey = hasExtra
    ? addLayerKey(
        switches,
        main,
        keymap.keys.find((key) => key.isLayerKey),
      )
    : '';
  const unplaced = fillSpareKeys(switches, main, Object.keys(ESSENTIALS));
  const layers = hasExtra ? [main, extra] : [main];
  const onLayer = hasExtra
    ? keymap.keys.filter((key) => !key.extra && !key.isLayerKey).slice(0, unplaced.length)
    : [];
  const layered = onLayer.map((key) => {
    const [code] = unplaced.splice(0, 1);
    extra[key.index] = code;
    return `${ESSENTIALS[code]} on ${labelOf(key.main.plain)}`;
  });

  const blocks = [
    `// ${banner(request.name)}\n// Set the system's own layout to English (US).`,
    '#include QMK_KEYBOARD_H',
    ...(codePoints.length > 0 ? [unicodeMap(codePoints)] : []),
    `const uint16_t PROGMEM keymaps[][MATRIX_ROWS][MATRIX_COLS] = {
${layers.map((layer, index) => `    [${index}] = ${layerText(switches, layer, macro)},`).join('\n')}
};`,
  ];
  const notes = [...(note ? [note] : []), ...displacementNotes(keymap, layerKey)];
  if (layered.length > 0) notes.push(`Also with ${layerKey} held: ${layered.join(', ')}.`);
  if (unplaced.length > 0)
    notes.push(`Warning: no key is left for ${listOf(unplaced.map((code) => ESSENTIALS[code]))}.`);
  if (main.includes(NOTHING)) notes.push(`Keys written as ${NOTHING} do nothing, and are yours to fill.`);
  if (codePoints.length > 0) {
    notes.push('Add UNICODEMAP_ENABLE = yes to rules.mk, and set UNICODE_SELECTED_MODES in config.h.');
  }
  return { contents: `${blocks.join('\n\n')}\n`, notes };
}
