import { formatCount, formatSeconds } from '../../formats/figures.js';
import { html, type Markup } from '../../keyboard/picture/markup.js';
import { gapText } from '../figures.js';
import type { JobSummary, LiveState, WorkerSummary } from '../job.js';
import { jobArticle } from './job.js';
import { statusBadge } from './status.js';
import { bar, section } from './table.js';

/** The body of the live page: the jobs, the chosen one in full, and the workers. */
export function liveContent({ jobs, workers, selected, notice }: LiveState): Markup {
  const absent =
    jobs.length > 0 ? 'There is no such job. Choose one from the list.' : 'No job has been submitted.';
  return html`${notice !== undefined && html`<p id="notice" class="notice">${notice}</p>`}
    <nav id="job-list" aria-label="Jobs">
      ${section(
        'jobs',
        `Jobs (${formatCount(jobs.length)})`,
        html`<ul>
          ${jobs.map((job) => jobItem(job, job.id === selected?.id))}
        </ul>`,
      )}
    </nav>
    ${selected ? jobArticle(selected.job) : html`<p id="no-job">${absent}</p>`} ${workerSection(workers)}`;
}

function jobItem({ id, name, status, gap, seconds }: JobSummary, chosen: boolean): Markup {
  const link = `#${new URLSearchParams({ job: id }).toString()}`;
  return html`<li id="job:${id}">
    <a href="${link}" aria-current="${String(chosen)}">
      <strong>${name}</strong> ${statusBadge(status)}
      <span class="hint">gap ${gapText(gap)} · ${formatSeconds(seconds)} · ${id}</span>
    </a>
  </li>`;
}

function workerSection(workers: readonly WorkerSummary[]): Markup {
  const items = workers.map(
    ({ name, busy, threads }) =>
      html`<li>
        <strong>${name}</strong>${bar(busy / threads)}<span class="hint">${busy} of ${threads} busy</span>
      </li>`,
  );
  return section(
    'workers',
    `Workers (${formatCount(workers.length)})`,
    items.length > 0
      ? html`<ul>
          ${items}
        </ul>`
      : html`<p class="hint">None is connected.</p>`,
  );
}
