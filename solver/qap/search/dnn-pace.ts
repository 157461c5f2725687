import { DNN_PACE } from '../../tuning.js';

/** Where a node stands after a round of steps. */
export interface Reading {
  /** From the cutoff down to the round's safe bound. */
  readonly gap: number;
  /** And to the estimate of where the bounds are heading. With no estimate, 0 leaves all to the bound's rise. */
  readonly finalGap: number;
  /** About how far the estimate may be off. */
  readonly noise: number;
  /** About how much one branching would raise the estimate. */
  readonly branchingGain: () => number;
  /** Whether idle workers are waiting for this node's children. */
  readonly isHurried: boolean;
  /** Whether the node is so large that its bound will stand for long. */
  readonly isLarge: boolean;
  /** Whether each of its children would take minutes. */
  readonly isSlow: boolean;
}

/** `close` where the relaxation is past the cutoff, and only the safe bound has yet to follow. */
export type Course = 'close' | 'continue' | 'branch';

/** Decides, round by round, how long the doubly nonnegative relaxation stays on a node. */
export class DnnPace {
  /** Whether the last reading showed so many levels of tree below that no proof is near. */
  isDeep = false;
  /** Whether the relaxation has come so near the cutoff that most of the gap was the safe bound's lag. */
  isNear = false;
  private readonly readings: Reading[] = [];
  private leastRounds: number;

  constructor(
    readonly isWarm: boolean,
    /** A root that was resumed is warm. */
    private readonly isRoot: boolean,
  ) {
    this.leastRounds = isWarm ? DNN_PACE.leastWarm : DNN_PACE.leastCold;
  }

  get rounds(): number {
    return this.readings.length;
  }

  get isPastColdStart(): boolean {
    return this.isWarm || this.rounds >= DNN_PACE.leastCold;
  }

  /** False while a cold start's figures say little, or a change to the relaxation has yet to show. */
  private get isSettled(): boolean {
    return this.readings.length >= this.leastRounds;
  }

  /** Gives a change to the relaxation the time to show. */
  extend(): void {
    this.leastRounds = this.readings.length + DNN_PACE.leastWarm;
  }

  judge(reading: Reading): Course {
    const { readings } = this;
    const { gap, finalGap, noise, isHurried } = reading;
    const back = Math.min(readings.length, DNN_PACE.trendRounds);
    const last = readings.at(-back) ?? reading;
    readings.push(reading);
    this.isDeep = false;
    this.isNear ||= finalGap < DNN_PACE.nearInGaps * gap && readings.length + 1 >= this.leastRounds;
    if (finalGap < -DNN_PACE.leadInGaps * gap && readings.length + 1 >= this.leastRounds)
      return this.hasShrunk(0.5, DNN_PACE.roundsToHalve) ? 'close' : 'branch';
    if (!this.isSettled) return 'continue';
    // The gain that a rise has to match below may be 0 or less, and noise alone would then go on for ever.
    if (!this.hasShrunk(DNN_PACE.stalledShare, DNN_PACE.roundsToStall)) return 'branch';

    const ahead = isHurried ? DNN_PACE.aheadWithIdleWorkers : DNN_PACE.ahead;
    const [rise, finalRise] = [(last.gap - gap) / back, (last.finalGap - finalGap) / back];
    if (ahead * rise >= gap && finalGap < DNN_PACE.doubtInNoise * noise) return 'continue';
    const gain = reading.branchingGain();
    const levels = finalGap / gain;
    this.isDeep = levels > (reading.isLarge ? DNN_PACE.deepLevelsWhenLarge : DNN_PACE.deepLevels);
    // A cold start's lag can pass for nearness.
    this.isNear &&= !this.isDeep || !reading.isLarge;
    // Above a deep tree, a round that brings little is still cheap beside the nodes that it saves.
    const patience = Math.min(DNN_PACE.mostPatience, DNN_PACE.patience * DNN_PACE.patiencePerLevel ** levels);
    // A slow root waits even if one branching should do, as it may for a gap that the user has asked for.
    const waits = (this.isRoot || !this.isWarm) && (reading.isSlow || (reading.isLarge && this.isDeep));
    const boost = waits ? DNN_PACE.largeRootPatience : 1;
    const expected = this.isDeep || waits ? Math.max(finalRise, rise) : finalRise;
    return boost * patience * expected > Math.min(gain, finalGap) ? 'continue' : 'branch';
  }

  /** Whether the last rounds have brought the least gap below this share of what it was. */
  private hasShrunk(share: number, rounds: number): boolean {
    const gaps = this.readings.map(({ gap }) => gap);
    const recent = gaps.splice(-rounds);
    return Math.min(...recent) < share * Math.min(...gaps);
  }
}
