import { banner, hex, refuseSequence, type ExportedFile, type ExportRequest } from './format.js';
import { displacementNotes, isLetter, type Binding } from './keymap.js';
import { standardKeymap } from './positions.js';
import { ISO_KEY } from './standard-keys.js';

const MARKS = ' !"#$%&\'()*+,-./:;<=>?@[\\]^_`{|}~';
const MARK_NAMES = `space exclam quotedbl numbersign dollar percent ampersand apostrophe parenleft parenright
  asterisk plus comma minus period slash colon semicolon less equal greater question at bracketleft backslash
  bracketright asciicircum underscore grave braceleft bar braceright asciitilde`.split(/\s+/);

function keysym(character: string): string {
  refuseSequence('xkb', character);
  if (/^[A-Za-z0-9]$/.test(character)) return character;
  return MARK_NAMES[MARKS.indexOf(character)] ?? `U${hex(character.codePointAt(0) ?? 0).toUpperCase()}`;
}

/** The type decides on which levels Caps Lock acts. */
function keyType({ main, extra }: Binding): string {
  if (!extra) return isLetter(main) ? 'ALPHABETIC' : 'TWO_LEVEL';
  if (!isLetter(main)) return 'FOUR_LEVEL';
  return isLetter(extra) ? 'FOUR_LEVEL_ALPHABETIC' : 'FOUR_LEVEL_SEMIALPHABETIC';
}

/** A symbols file for X11 and Wayland. */
export function exportXkb(request: ExportRequest): ExportedFile {
  const keymap = standardKeymap(request, 'xkb');
  const lines = keymap.keys
    .filter(({ usual, placed }) => usual !== ISO_KEY || placed !== undefined)
    .map((key) => {
      const pairs = key.extra ? [key.main, key.extra] : [key.main];
      const symbols = pairs.flatMap(({ plain, shifted }) => [plain, shifted]).map(keysym);
      return `    replace key <${key.usual.xkb}> { [ ${symbols.join(', ')} ], type[Group1] = "${keyType(key)}" };`;
    });
  if (keymap.keys.some(({ extra }) => extra)) lines.push('', '    include "level3(ralt_switch)"');
  // Neither compiler knows \" as an escape.
  const name = request.name.replaceAll('\\', '\\\\').replaceAll('"', '\\042');
  const contents = `// ${banner(request.name)}

default partial alphanumeric_keys modifier_keys
xkb_symbols "basic" {
    name[Group1] = "${name}";

${lines.join('\n')}
};
`;
  return { contents, notes: displacementNotes(keymap, 'AltGr (right Alt)') };
}
