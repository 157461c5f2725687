import { html, type Content, type Markup } from '../../keyboard/picture/markup.js';

/** The first cell of each row is its heading. A table too wide for the screen scrolls, by keyboard too. */
export function table(
  label: string,
  headings: readonly string[],
  rows: readonly (readonly Content[])[],
): Markup {
  const row = ([first, ...rest]: readonly Content[]): Markup =>
    html`<tr>
      <th scope="row">${first}</th>
      ${rest.map((cell) => html`<td>${cell}</td>`)}
    </tr>`;
  return html`<div class="scroller" role="group" aria-label="${label}" tabindex="0">
    <table>
      <thead>
        <tr>
          ${headings.map((heading) => html`<th scope="col">${heading}</th>`)}
        </tr>
      </thead>
      <tbody>
        ${rows.map(row)}
      </tbody>
    </table>
  </div>`;
}

/** Repeats a printed figure as a length. */
export function bar(fraction: number): Markup {
  const percent = (100 * Math.min(1, Math.max(0, fraction || 0))).toFixed(1);
  return html`<span class="bar" aria-hidden="true"><span style="width: ${percent}%"></span></span>`;
}

export function section(id: string, title: string, content: Content): Markup {
  return html`<section id="${id}" aria-labelledby="${id}-title">
    <h2 id="${id}-title">${title}</h2>
    ${content}
  </section>`;
}
