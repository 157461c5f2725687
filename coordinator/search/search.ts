import type { Outcome } from '../../proto/search-messages.js';
import { cutoffFor, provesOptimal, relativeGap, sharpenBound } from '../../solver/cutoff.js';
import type { SearchStatistics, Solution } from '../../solver/problem.js';
import { Dispatcher } from './dispatcher.js';
import { Forest } from './forest.js';
import { HeuristicTasks, isHeuristicTask } from './heuristic-tasks.js';
import { History } from './history.js';
import { NO_ESTIMATE, Outlook } from './outlook.js';
import { decodeSnapshot, encodeSnapshot, type Snapshot } from './snapshot.js';
import { addStatistics, NO_STATISTICS } from './statistics.js';
import type {
  HistoryPoint,
  SearchedProblem,
  SearchEffect,
  SearchEvent,
  SearchReport,
  SearchResult,
  SearchSettings,
  SearchStatus,
} from './types.js';

const DEFAULT_POOL_BYTES = 512 * 2 ** 20;
/** How long stopped tasks have to hand back their work. */
const STOP_GRACE_SECONDS = 1.25;
const MAX_NOTES = 32;

/**
 * The coordinator's state machine: an event goes in, and what the caller must do comes out. It holds no
 * socket and no clock. Events may be lost, repeated or late. The first outcome for an open node settles
 * it; later ones contribute only their solutions.
 */
export class Search {
  /** Set once the search has finished. */
  result?: SearchResult;
  /** Whether the snapshot's trees were given up, which voids the certificate pieces that go with them. */
  readonly restarted: boolean;
  private readonly forest: Forest;
  private readonly heuristics: HeuristicTasks;
  private readonly dispatcher: Dispatcher;
  private readonly history: History;
  private readonly outlook: Outlook;
  private readonly notes: Set<string>;
  private readonly lastSecond: number;
  private readonly lastNode: number;
  private solution?: Solution;
  private objective = Infinity;
  /** The highest global bound so far, before sharpening. */
  private bound: number;
  private unbounded: boolean;
  private statistics: SearchStatistics;
  private duplicates: number;
  private seconds: number;
  private stopping?: { readonly status: 'limit' | 'interrupted'; readonly deadline: number };
  private effects: SearchEffect[] = [];

  constructor(
    private readonly problem: SearchedProblem,
    private readonly settings: SearchSettings,
    snapshot?: Uint8Array | Snapshot,
  ) {
    const saved = snapshot instanceof Uint8Array ? decodeSnapshot(snapshot) : snapshot;
    this.forest = new Forest(settings.poolBytes ?? DEFAULT_POOL_BYTES, (warmStartKey) =>
      this.effects.push({ type: 'release', warmStartKey }),
    );
    this.heuristics = new HeuristicTasks(saved?.heuristics);
    const useHeuristicTasks = settings.heuristics && problem.hasHeuristic;
    this.dispatcher = new Dispatcher(settings, useHeuristicTasks, this.forest, this.heuristics);
    this.history = new History(saved?.history);
    this.outlook = new Outlook(this.forest);
    this.notes = new Set(saved?.notes);
    this.bound = saved?.bound ?? -Infinity;
    this.unbounded = saved?.unbounded ?? false;
    this.statistics = saved?.statistics ?? NO_STATISTICS;
    this.duplicates = saved?.duplicates ?? 0;
    this.seconds = saved?.seconds ?? 0;
    this.lastSecond = (settings.timeLimitSeconds ?? Infinity) + (settings.renewLimits ? this.seconds : 0);
    this.lastNode = (settings.nodeLimit ?? Infinity) + (settings.renewLimits ? this.statistics.nodes : 0);
    if (saved?.incumbent) this.offer(saved.incumbent);

    const restartReason = saved && this.reasonToRestart(saved);
    this.restarted = restartReason !== undefined;
    if (saved && !this.restarted) {
      for (const { openNodes, closedBound, work } of saved.trees) {
        const tree = this.forest.plant(openNodes);
        tree.close(closedBound);
        tree.work = work;
      }
    } else {
      this.forest.plantRoots(problem.roots());
    }
    this.effects = [];
    if (restartReason) {
      const text = `${restartReason}, so the tree is searched anew; its best solution and bound are kept`;
      this.effects.push({ type: 'note', text });
    }
  }

  /** `seconds` is the running time of the whole search. */
  handle(event: SearchEvent, seconds: number): SearchEffect[] {
    if (this.result) return [];
    this.seconds = Math.max(this.seconds, seconds);
    this.apply(event);
    this.bound = Math.max(this.bound, this.forest.bound);
    this.history.observe(this.point());
    this.outlook.update(this.seconds, this.dispatcher.workers);
    // A lone task that reports the deciding news ends by itself. Stopping it would be a race, and a
    // search on one worker must repeat exactly.
    const endsByItself = this.dispatcher.slots === 1 && this.forest.inFlight === 1 && !this.unbounded;
    if (this.limitReached() || (this.isDecided() && !endsByItself)) this.stop('limit');
    if (!this.stopping)
      this.dispatcher.fill(this.solution, this.lastNode - this.statistics.nodes, this.effects);
    else if (this.isDrained() || this.seconds >= this.stopping.deadline) this.finish(this.stopping.status);
    return this.effects.splice(0);
  }

  /** What accepted outcomes prove on their own, and so the most that a certificate can claim. */
  get certifiedBound(): number {
    return this.sharpen(this.forest.certifiedBound);
  }

  /** No open node of any tree has a lower bound. */
  get leastNodeBound(): number {
    return Math.min(...this.forest.trees.map((tree) => tree.certifiedBound));
  }

  /** Whether tasks are handing back their work, or have. */
  get isStopping(): boolean {
    return this.stopping !== undefined;
  }

  /** Whether the next outcome of this task would settle a node. */
  awaits(taskId: string): boolean {
    return !this.result && this.forest.isOpen(taskId);
  }

  /** Whether the piece of the certificate that comes with that outcome would count. */
  needsProofOf(taskId: string): boolean {
    return this.settings.certify && this.awaits(taskId);
  }

  report(): SearchReport {
    const { forest } = this;
    const point = this.point();
    return {
      ...point,
      ...(forest.waiting + forest.inFlight > 0 ? this.outlook.estimate : NO_ESTIMATE),
      solution: this.solution,
      gap: this.solution ? relativeGap(point.objective, point.bound) : Infinity,
      openNodes: forest.waiting,
      inFlightNodes: forest.inFlight,
      heuristicTasks: this.heuristics.out,
      demand: this.stopping ? 0 : Math.max(1, forest.waiting + forest.inFlight),
      poolBytes: forest.bytes,
      depthFirst: forest.depthFirst,
      duplicates: this.duplicates,
      statistics: this.statistics,
      history: this.history.points,
      notes: [...this.notes],
    };
  }

  /** Valid at any time. A search restored from it goes on, whatever stopped this one. */
  snapshot(): Uint8Array {
    return encodeSnapshot({
      incumbent: this.solution,
      bound: this.bound,
      unbounded: this.unbounded,
      gap: this.settings.gap,
      certify: this.settings.certify,
      seconds: this.seconds,
      statistics: this.statistics,
      notes: [...this.notes],
      history: this.history.points,
      heuristics: this.heuristics,
      duplicates: this.duplicates,
      trees: this.forest.trees,
    });
  }

  private reasonToRestart(saved: Snapshot): string | undefined {
    if (this.settings.certify && !saved.certify) return 'the saved search kept no certificate';
    // Workers keep no record of what they closed by the gap, beyond its least bound.
    const closedTooMuch = saved.trees.some((tree) => tree.closedBound < this.forest.cutoff);
    if (this.settings.gap < saved.gap && closedTooMuch) return 'the saved search closed nodes by a wider gap';
    return undefined;
  }

  private apply(event: SearchEvent): void {
    switch (event.type) {
      case 'capacity':
        this.dispatcher.workers = event.workers;
        this.dispatcher.slots = event.slots;
        this.forest.limitBytes = event.poolBytes ?? this.forest.limitBytes;
        break;
      case 'outcome':
        this.accept(event.outcome);
        break;
      case 'progress': {
        const { taskId, bound, solution, doneShare } = event.progress;
        if (solution) this.offer(solution, taskId);
        if (bound !== undefined) this.forest.raise(taskId, bound);
        if (doneShare && this.forest.isOpen(taskId)) this.outlook.hearOfRoot(doneShare, this.seconds);
        break;
      }
      case 'inject':
        this.offer(event.solution);
        break;
      case 'lost':
        if (!this.heuristics.end(event.taskId, 0)) this.forest.requeue(event.taskId);
        break;
      case 'proven':
        if (event.bound > this.bound) this.bound = event.bound;
        break;
      case 'cancel':
        this.stop('interrupted');
        break;
      case 'tick':
        break;
    }
  }

  private accept(outcome: Outcome): void {
    for (const solution of outcome.solutions) this.offer(solution, outcome.taskId);
    if (isHeuristicTask(outcome.taskId)) {
      if (!this.heuristics.end(outcome.taskId, outcome.work)) return;
    } else if (this.forest.settle(outcome)) {
      if (outcome.unbounded) this.unbounded = true;
      if (outcome.proof && this.settings.certify) this.effects.push({ type: 'proof', piece: outcome.proof });
    } else {
      this.duplicates++;
      return;
    }
    this.statistics = addStatistics(this.statistics, outcome.statistics);
    for (const text of outcome.notes) this.note(text);
  }

  private offer(solution: Solution, taskId = ''): void {
    const objective = this.problem.evaluate(solution);
    if (objective === undefined || !Number.isFinite(objective) || objective >= this.objective) return;
    this.solution = solution;
    this.objective = objective;
    if (isHeuristicTask(taskId)) this.heuristics.creditImprovement();
    this.forest.lowerCutoff(cutoffFor(objective, this.settings.gap, this.problem.granularity));
    this.effects.push({ type: 'incumbent', solution, objective, cutoff: this.forest.cutoff });
  }

  private note(text: string, mostNotes = MAX_NOTES): void {
    if (this.notes.has(text) || this.notes.size >= mostNotes) return;
    this.notes.add(text);
    this.effects.push({ type: 'note', text });
  }

  private point(): HistoryPoint {
    const { seconds, objective } = this;
    return { seconds, objective, bound: this.sharpen(this.bound), nodes: this.statistics.nodes };
  }

  private sharpen(bound: number): number {
    return this.unbounded ? -Infinity : sharpenBound(bound, this.objective, this.problem.granularity);
  }

  private limitReached(): boolean {
    return this.seconds >= this.lastSecond || this.statistics.nodes >= this.lastNode;
  }

  /** Whether further search has nothing to add. */
  private isDecided(): boolean {
    const { forest } = this;
    if (this.unbounded || forest.waiting + forest.inFlight === 0) return true;
    return this.bound >= forest.cutoff && (!this.settings.certify || forest.certifiedBound >= forest.cutoff);
  }

  private isDrained(): boolean {
    const needsNoOutcome = this.unbounded || this.forest.certifiedBound >= this.forest.cutoff;
    return this.dispatcher.tasksOut === 0 || needsNoOutcome;
  }

  private stop(status: 'limit' | 'interrupted'): void {
    if (this.stopping) return;
    this.stopping = { status, deadline: this.seconds + STOP_GRACE_SECONDS };
    this.effects.push({ type: 'stop' });
  }

  private finish(stopStatus: SearchStatus): void {
    const status = this.provenStatus();
    if (!status && this.forest.waiting + this.forest.inFlight === 0) {
      const shortfall = this.solution
        ? 'the bound short of the gap asked for'
        : 'it open whether the problem has a solution';
      this.note(`every node is closed, but rounding errors leave ${shortfall}`, Infinity);
    }
    if (this.history.points.at(-1)?.seconds !== this.seconds) this.history.add(this.point());
    this.result = { ...this.report(), status: status ?? stopStatus, certifiedBound: this.certifiedBound };
    this.effects.push({ type: 'finish', result: this.result });
  }

  private provenStatus(): SearchStatus | undefined {
    if (this.unbounded) return 'unbounded';
    if (!this.solution) return this.bound === Infinity ? 'infeasible' : undefined;
    const bound = this.sharpen(this.bound);
    if (provesOptimal(bound, this.objective, this.problem.granularity)) return 'optimal';
    const { gap } = this.settings;
    const reached =
      gap > 0 && (this.bound >= this.forest.cutoff || relativeGap(this.objective, bound) <= gap);
    return reached ? 'gap-reached' : undefined;
  }
}
