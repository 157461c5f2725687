import { createHash } from 'node:crypto';
import { liveScript, reportScript, styles } from '../generated/assets.js';
import type { JobView } from '../job.js';
import { html, trusted, type Markup } from '../../keyboard/picture/markup.js';

function page(title: string, body: Markup, script: string): string {
  const scriptHash = createHash('sha256').update(script).digest('base64');
  const policy =
    `default-src 'none'; script-src 'sha256-${scriptHash}'; style-src 'unsafe-inline'; ` +
    `img-src data:; connect-src 'self'; base-uri 'none'; form-action 'none'`;
  return html`<!doctype html>
    <html lang="en">
      <head>
        <meta charset="utf-8" />
        <meta http-equiv="Content-Security-Policy" content="${policy}" />
        <title>${title}</title>
        ${trusted(`<style>${styles}</style>`)}
      </head>
      <body>
        ${body} ${trusted(`<script>${script}</script>`)}
      </body>
    </html>`.text;
}

export function reportHtml(job: JobView): string {
  return page(job.name, html``, reportScript);
}

export function livePageHtml(): string {
  return page('keybound', html``, liveScript);
}
