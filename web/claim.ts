import { formatSpeed } from '../formats/figures.js';
import type { KeyboardView } from '../keyboard/view.js';
import { boundText, gapText } from './figures.js';
import { isUnfinished, known, type JobView } from './job.js';

/** One sentence that says what is proven, and under which model. */
export function claimOf(job: JobView): string {
  const rival = job.keyboard
    ? 'layout that keeps the design’s rules'
    : job.assignment
      ? 'assignment'
      : 'solution';
  if (job.status === 'infeasible') return 'It is proven that no solution meets all the constraints.';
  if (job.status === 'unbounded') return 'It is proven that the objective can be improved without limit.';
  if (!known(job.bound)) return isUnfinished(job) ? 'Nothing is proven yet.' : 'No bound was proven.';

  const premise = premiseOf(job);
  const limit = `${job.maximise ? 'scores more' : 'costs less'} than ${boundText(job.bound, job)}`;
  if (!known(job.objective)) {
    return `${premise}, no ${rival} ${limit}, and none ${isUnfinished(job) ? 'is known yet' : 'was found'}.`;
  }
  if (job.status === 'optimal') {
    const margin = job.bound === job.objective ? '' : ' by more than one part in a million';
    return `${premise}, this is proven optimal: no ${rival} is better${margin}.`;
  }
  const proven = job.wpmBound === undefined ? limit : `types faster than ${formatSpeed(job.wpmBound, 'up')}`;
  const change = job.maximise ? 'score can be raised' : 'cost can be cut';
  const margin = known(job.gap) ? `, so this one’s ${change} by ${gapText(job.gap)} at most` : '';
  return `${premise}, no ${rival} ${proven}${margin}.`;
}

function premiseOf({ keyboard, variables }: JobView): string {
  if (keyboard) return modelOf(keyboard);
  return variables ? 'Within the LP solver’s tolerances' : 'For the costs as given';
}

function modelOf({ model, corpus }: KeyboardView): string {
  return `Under ${model.description} and for the corpus “${corpus.name}”`;
}
