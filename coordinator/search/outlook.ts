import type { Forest } from './forest.js';
import type { SearchReport } from './types.js';

/** A shorter search needs no estimate, and should not pay for one. */
const FIRST_SECOND = 1;
const INTERVAL = { leastSeconds: 0.2, mostSeconds: 10, shareOfRun: 0.005 };
/** The pace is that of about so many seconds, or of this share of the run if that is more. */
const PACE_MEMORY = { leastSeconds: 10, shareOfRun: 0.5 };
/** An earlier estimate fades over this share of the work done, or of that left if it is less. */
const DAMPING = { shareOfWork: 0.12, mostFactor: 4 };
/** While no task ends, the time left counts down to this share. Then it rises, by a share of the wait. */
const COUNTDOWN = { leastShare: 1 / 3, shareOfWait: 0.5 };
/** Less than this may be no more than the rounding of a sum. */
const LEAST_WORK = 1e-3;
/** Beyond some thirty years, a figure says no more than its absence. */
const MOST_SECONDS = 1e9;

export type Estimate = Pick<SearchReport, 'progress' | 'remainingSeconds'>;
export const NO_ESTIMATE: Estimate = { progress: undefined, remainingSeconds: undefined };

function countDown(expected: number, waited: number): number | undefined {
  const seconds = Math.max(
    expected - waited,
    COUNTDOWN.leastShare * expected,
    COUNTDOWN.shareOfWait * waited,
  );
  return seconds < MOST_SECONDS ? seconds : undefined;
}

/** Turns the work that is left into progress and time. Nothing that a search does or proves depends on it. */
export class Outlook {
  estimate = NO_ESTIMATE;
  private dueSeconds = FIRST_SECOND;
  private seconds = 0;
  private workers = 0;
  /** As of the last task to end, and the time that the workers have had since. */
  private finished = { seconds: 0, work: 0 };
  private workerSeconds = 0;
  /** These two fade alike. Their ratio is the pace of one worker, which holds when more come. */
  private recentWork = 0;
  private recentWorkerSeconds = 0;
  private foreseen?: { readonly work: number; readonly cutoff: number; readonly remaining?: number };
  /** What the only open node's task last said, which serves until the tree has branched. */
  private ofRoot?: { readonly seconds: number; readonly expected: number };

  constructor(private readonly forest: Forest) {}

  hearOfRoot(doneShare: number, seconds: number): void {
    const expected = ((seconds - this.finished.seconds) * Math.max(0, 1 - doneShare)) / doneShare;
    this.ofRoot = { seconds, expected };
  }

  update(seconds: number, workers: number): void {
    this.keepPace(seconds, workers);
    if (seconds < this.dueSeconds) return;
    const { leastSeconds, mostSeconds, shareOfRun } = INTERVAL;
    this.dueSeconds = seconds + Math.min(mostSeconds, Math.max(leastSeconds, shareOfRun * seconds));
    this.estimate = this.estimateFromTree() ?? this.estimateFromRoot() ?? NO_ESTIMATE;
  }

  private estimateFromTree(): Estimate | undefined {
    const remaining = this.remainingWork();
    if (remaining === undefined) return undefined;
    const { work, seconds } = this.finished;
    const expected = (remaining * this.recentWorkerSeconds) / (this.recentWork * this.workers);
    return {
      progress: work / (work + remaining),
      remainingSeconds: countDown(expected, this.seconds - seconds),
    };
  }

  private estimateFromRoot(): Estimate | undefined {
    const { forest, ofRoot, seconds } = this;
    if (!ofRoot || forest.waiting + forest.inFlight > 1) return (this.ofRoot = undefined);
    const remainingSeconds = countDown(ofRoot.expected, seconds - ofRoot.seconds);
    if (remainingSeconds === undefined) return undefined;
    return { progress: seconds / (seconds + remainingSeconds), remainingSeconds };
  }

  private keepPace(seconds: number, workers: number): void {
    const { finished } = this;
    const work = this.forest.finishedWork;
    this.workerSeconds += (seconds - this.seconds) * this.workers;
    this.seconds = seconds;
    // A journal is replayed without workers, and in no time.
    if (this.workers === 0) {
      this.finished = { seconds, work };
    } else if (work - finished.work >= LEAST_WORK) {
      const memory = Math.max(PACE_MEMORY.leastSeconds, PACE_MEMORY.shareOfRun * seconds);
      const kept = Math.exp((finished.seconds - seconds) / memory);
      this.recentWork = kept * this.recentWork + work - finished.work;
      this.recentWorkerSeconds = kept * this.recentWorkerSeconds + this.workerSeconds;
      this.workerSeconds = 0;
      this.finished = { seconds, work };
    }
    // A job that takes turns has a share of 0 for much of its running time.
    this.workers = workers || this.workers;
  }

  /** One task can halve or double the model's figure, so it is blended with what the last one has come down to. */
  private remainingWork(): number | undefined {
    const { foreseen } = this;
    const { work } = this.finished;
    const { cutoff } = this.forest;
    if (foreseen?.work === work && foreseen.cutoff === cutoff) return foreseen.remaining;
    let remaining = this.forest.remainingWork();
    if (remaining && foreseen?.remaining && foreseen.cutoff === cutoff) {
      const done = work - foreseen.work;
      const carried = foreseen.remaining * Math.exp(-done / foreseen.remaining);
      const kept = Math.exp(-done / (DAMPING.shareOfWork * Math.min(work, foreseen.remaining)));
      const { mostFactor } = DAMPING;
      remaining *= Math.min(mostFactor, Math.max(1 / mostFactor, carried / remaining)) ** kept;
    }
    this.foreseen = { work, cutoff, remaining };
    return remaining;
  }
}
