import { formatSpeed } from '../formats/figures.js';
import { drawBoard } from '../keyboard/picture/picture.js';
import type { KeyboardView, Layout } from '../keyboard/view.js';
import { claimOf } from './claim.js';
import { costText } from './figures.js';
import type { JobView } from './job.js';

function captionOf(job: JobView): string[] {
  const score = job.wpm === undefined ? `cost ${costText(job.objective)}` : formatSpeed(job.wpm);
  return [`${job.name}: ${score}`, claimOf(job)];
}

/** An SVG file of the layout. Given its job, the score and what is proven stand beneath it. */
export function layoutPicture(job: JobView | undefined, view: KeyboardView, layout: Layout): string {
  return `${drawBoard(view, layout, { caption: job && captionOf(job) }).text}\n`;
}
