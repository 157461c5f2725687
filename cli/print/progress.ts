import type { createLogUpdate } from 'log-update';
import { escapeControls } from '../../formats/escape.js';
import {
  formatBound,
  formatCost,
  formatCount,
  formatGap,
  formatSeconds,
  formatSpeed,
} from '../../formats/figures.js';
import { describeOutlook } from '../../api/claim.js';
import { speedAt, userCost, type Figures, type Presentation } from '../../api/result.js';
import { printNote } from './terminal.js';

const LIVE_DIGITS = 7;
/** In a pipe, lines come further apart as the run goes on, so that a night's log stays short. */
const LOG_INTERVAL = { leastMs: 1000, mostMs: 60_000, shareOfRun: 0.2 };

export interface StatusLine {
  /** Call it as often as you like: the text is made only if it is shown. */
  show(describe: () => string): void;
  /** Prints a lasting line above the status. */
  readonly note: (text: string) => void;
  /** Clears the live line. Call it before anything else is printed. */
  stop(): void;
}

export interface ProgressLine extends Omit<StatusLine, 'show'> {
  readonly update: (figures: Figures) => void;
}

function liveLine(): StatusLine {
  let render: ReturnType<typeof createLogUpdate> | undefined;
  let loading: Promise<void> | undefined;
  let current: string | undefined;
  let isStopped = false;
  const draw = (): void => {
    if (current !== undefined && !isStopped) render?.(current);
  };
  return {
    show(describe) {
      current = escapeControls(describe());
      // Loaded on first use, which a quick solve never reaches. Hiding the cursor would install signal handlers.
      loading ??= import('log-update').then(({ createLogUpdate }) => {
        render = createLogUpdate(process.stderr, { showCursor: true });
        draw();
      });
      draw();
    },
    note(text) {
      if (!isStopped) render?.clear();
      printNote(text);
      draw();
    },
    stop() {
      if (!isStopped) render?.clear();
      isStopped = true;
    },
  };
}

function logLines(): StatusLine {
  const startedMs = performance.now();
  let dueMs = LOG_INTERVAL.leastMs;
  return {
    show(describe) {
      const elapsedMs = performance.now() - startedMs;
      if (elapsedMs < dueMs) return;
      const { leastMs, mostMs, shareOfRun } = LOG_INTERVAL;
      dueMs = elapsedMs + Math.min(mostMs, Math.max(leastMs, shareOfRun * elapsedMs));
      printNote(describe());
    },
    note: printNote,
    stop: () => (dueMs = Infinity),
  };
}

/** A status on standard error: one live line in a terminal, periodic lines anywhere else. */
export function startStatusLine(): StatusLine {
  return process.stderr.isTTY && process.env.TERM !== 'dumb' ? liveLine() : logLines();
}

export function describeLiveBound(presentation: Presentation, minimised: number): string {
  const bound = userCost(presentation, minimised);
  return `bound ${bound === null ? '-' : formatBound(bound, presentation.maximise ? 'up' : 'down', LIVE_DIGITS)}`;
}

export function describeProgress(presentation: Presentation, figures: Figures): string {
  const objective = userCost(presentation, figures.objective);
  const wpm = speedAt(presentation, figures.objective);
  const outlook = describeOutlook(figures);
  return [
    `best ${objective === null ? '-' : formatCost(objective, LIVE_DIGITS)}${wpm ? ` (${formatSpeed(wpm)})` : ''}`,
    describeLiveBound(presentation, figures.bound),
    `gap ${Number.isFinite(figures.gap) ? formatGap(figures.gap) : '-'}`,
    `nodes ${formatCount(figures.nodes)}`,
    formatSeconds(figures.seconds),
    ...(outlook === undefined ? [] : [outlook]),
  ].join('  ');
}

export function startProgress(presentation: Presentation): ProgressLine {
  const line = startStatusLine();
  return { ...line, update: (figures) => line.show(() => describeProgress(presentation, figures)) };
}
