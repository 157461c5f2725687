import { formatCost, formatCount } from '../../formats/figures.js';
import { html, type Content, type Markup } from '../../keyboard/picture/markup.js';
import type { JobView } from '../job.js';
import { section } from './table.js';

const MOST_VARIABLES = 2000;

function pairs(entries: readonly (readonly [Content, Content])[], kind: string): Markup {
  return html`<dl class="pairs ${kind}">
    ${entries.map(
      ([name, value]) =>
        html`<div>
          <dt>${name}</dt>
          <dd>${value}</dd>
        </div>`,
    )}
  </dl>`;
}

export function solutionSection({ assignment, variables }: JobView): Content {
  if (variables) return section('solution', 'Solution', variableList(Object.entries(variables)));
  if (!assignment) return false;
  return section('solution', 'Solution', [
    html`<p class="hint">Each item and its slot, both counted from 0.</p>`,
    pairs(
      assignment.map((slot, item) => [`${item} →`, slot]),
      'slots',
    ),
  ]);
}

function variableList(variables: readonly (readonly [string, number])[]): Content {
  const nonZero = variables.filter(([, value]) => value !== 0);
  const cut =
    nonZero.length > MOST_VARIABLES &&
    ` The first ${formatCount(MOST_VARIABLES)} are shown; the result file has all.`;
  return [
    html`<p class="hint">Variables that are not zero: ${formatCount(nonZero.length)}.${cut}</p>`,
    pairs(
      nonZero.slice(0, MOST_VARIABLES).map(([name, value]) => [name, formatCost(value, 9)]),
      'variables',
    ),
  ];
}
