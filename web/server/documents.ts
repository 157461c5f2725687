import { createHash } from 'node:crypto';
import { html, svg, trusted, type Content, type Markup } from '../../keyboard/picture/markup.js';
import { convergenceOf } from '../components/convergence.js';
import { jobArticle } from '../components/job.js';
import { liveScript, reportScript, styles } from '../generated/assets.js';
import type { JobView } from '../job.js';

const ICON = svg`<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 16 16"><rect width="16" height="16" rx="4" fill="#ff9d2e"/><path d="M5.5 3v10M11 6l-5 3.5 5 3.5" fill="none" stroke="#171b24" stroke-width="2"/></svg>`;

/** The policy lets the page run its own script and nothing else, and reach no other host. */
function page(title: string, corner: Content, main: Markup, script: string): string {
  const scriptHash = createHash('sha256').update(script).digest('base64');
  const policy =
    `default-src 'none'; script-src 'sha256-${scriptHash}'; style-src 'unsafe-inline'; ` +
    `img-src data:; connect-src 'self'; base-uri 'none'; form-action 'none'`;
  return html`<!doctype html>
    <html lang="en">
      <head>
        <meta charset="utf-8" />
        <meta name="viewport" content="width=device-width, initial-scale=1" />
        <meta http-equiv="Content-Security-Policy" content="${policy}" />
        <title>${title}</title>
        <link rel="icon" href="data:image/svg+xml,${encodeURIComponent(ICON.text)}" />
        ${trusted(`<style>${styles}</style>`)}
      </head>
      <body>
        <header class="masthead"><b>keybound</b>${corner}</header>
        ${main} ${trusted(`<script>${script}</script>`)}
      </body>
    </html>`.text;
}

/** A page that needs no other file. All but its charts shows without scripts. */
export function reportHtml(job: JobView): string {
  const convergence = JSON.stringify(convergenceOf(job));
  const main = html`<main data-convergence="${convergence}">${jobArticle(job)}</main>`;
  return page(`${job.name} · keybound`, false, main, reportScript);
}

export function livePageHtml(): string {
  return page(
    'keybound',
    html`<span id="connection" class="badge" role="status">Connecting…</span>`,
    html`<main class="live"><noscript>The live page needs JavaScript.</noscript></main>`,
    liveScript,
  );
}
