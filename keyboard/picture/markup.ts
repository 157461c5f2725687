/** HTML or SVG in which all text has been escaped. */
export class Markup {
  constructor(readonly text: string) {}
}

/** `false` and `undefined` leave nothing, so that a part can depend on a condition. */
export type Content = Markup | string | number | false | undefined | readonly Content[];

/** XML cannot hold these at all, not even as references. */
const NOT_XML = /[^\t\n\r\u0020-\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu;

export function escapeMarkup(text: string): string {
  return text.replace(NOT_XML, '\ufffd').replace(/[&<>"']/g, (mark) => `&#${mark.charCodeAt(0)};`);
}

function render(content: Content): string {
  if (content === false || content === undefined) return '';
  if (content instanceof Markup) return content.text;
  return typeof content === 'object' ? content.map(render).join('') : escapeMarkup(String(content));
}

/** A template tag that escapes every value but other markup. Attribute values must stand in quotes. */
export function html(parts: TemplateStringsArray, ...values: Content[]): Markup {
  return new Markup(parts.map((part, index) => part + render(values[index])).join(''));
}

/** The same under a name that the formatter leaves alone, since white space counts in SVG text. */
export const svg = html;

/** For our own scripts and styles only. */
export function trusted(text: string): Markup {
  return new Markup(text);
}
