// HiGHS's own MIP solver brings presolve, cuts and heuristics. It gives no proof that we could check, so
// its bounds count only on models tame enough for its tolerances. Its solutions are checked like any other.
import type { CallbackData, HighsCallbackMap } from 'highs';
import type { Rows } from '../lp/builder.js';
import { asOption, type HighsRuntime } from '../lp/highs-runtime.js';
import type { Box } from '../lp/program.js';
import { type Scaled, scaleProgram } from '../lp/scaling.js';
import { simplexWork } from '../lp/solver.js';
import type { Ledger } from './ledger.js';
import type { IntegerProgram } from './model.js';
import type { Formulation } from './search-space.js';

/** The most by which coefficients in one row, or costs, may differ. */
const TAME_RATIO = 1e6;
const TAME_MAGNITUDE = 1e9;
/** HiGHS closes nodes this near its incumbent, in scaled cost. */
const PRUNING_TOLERANCE = 1e-6;
const WORK_PER_NODE = 0.3;
const WORK_PER_RUN = 20;

/** Cuts keep every solution that costs less than `validBelow`. */
export interface Cuts extends Rows {
  readonly validBelow: number;
}

interface Run {
  readonly options: Record<string, number | string | boolean>;
  readonly callbacks?: HighsCallbackMap;
  readonly onBound?: (bound: number) => void;
}

interface RunResult {
  /** Infinity if HiGHS finished and saw nothing below the objective bound that it was given. */
  readonly bound: number;
  /** The cost of HiGHS's own best solution, less its tolerance. */
  readonly incumbentBound: number;
  readonly nodes: number;
}

function isTame({ cost, lower, upper, rowLower, rowUpper, rowStart, entryValue }: IntegerProgram): boolean {
  const isEven = (values: Float64Array): boolean => {
    const sizes = values.filter((value) => value !== 0).map(Math.abs);
    const smallest = sizes.reduce((least, size) => Math.min(least, size), Infinity);
    return sizes.every((size) => size <= TAME_RATIO * smallest && size <= TAME_MAGNITUDE);
  };
  const isModest = (bound: number): boolean => Math.abs(bound) <= TAME_MAGNITUDE || !Number.isFinite(bound);
  return (
    isEven(cost) &&
    [lower, upper, rowLower, rowUpper].every((bounds) => bounds.every(isModest)) &&
    rowLower.every((_, row) => isEven(entryValue.subarray(rowStart[row], rowStart[row + 1])))
  );
}

export class HighsMip {
  /** Whether its bounds and cuts may be used. */
  readonly isTrusted: boolean;
  private readonly scaled: Scaled<IntegerProgram>;

  constructor(
    private readonly highs: HighsRuntime,
    private readonly formulation: Formulation,
  ) {
    this.scaled = scaleProgram(formulation.program);
    this.isTrusted = !formulation.program.semicontinuous.includes(1) && isTame(this.scaled.program);
  }

  /** Searches a box for at most so many nodes. Returns its bound, which is -Infinity unless trusted. */
  search(box: Box, ledger: Ledger, mostNodes: number, onBound?: (bound: number) => void): RunResult {
    const { cutoff } = ledger;
    const { granularity, program } = this.formulation;
    const { costUnit } = this.scaled;
    // HiGHS is asked for a little more than we then rely on.
    const limit = (cutoff + granularity / 2 - program.offset) / costUnit + 10 * PRUNING_TOLERANCE;
    const trusted = (bound: number): number => (this.isTrusted ? Math.min(bound, cutoff) : -Infinity);
    const result = this.run(box, ledger, {
      options: { mip_max_nodes: mostNodes, objective_bound: asOption(limit) },
      onBound: (bound) => onBound?.(trusted(bound)),
    });
    return { ...result, bound: trusted(result.bound) };
  }

  /** The cuts that HiGHS holds at the end of its root node. */
  rootCuts(box: Box, ledger: Ledger): Cuts | undefined {
    let pool: CallbackData['cut_pool'];
    const { incumbentBound } = this.run(box, ledger, {
      // Cuts are given in the presolved model's columns, so there must be no presolve.
      options: {
        mip_max_nodes: 1,
        presolve: 'off',
        mip_allow_restart: false,
        mip_detect_symmetry: false,
        mip_heuristic_run_rins: false,
        mip_heuristic_run_rens: false,
        mip_heuristic_run_root_reduced_cost: false,
      },
      callbacks: { [this.highs.callbacks.mipCutPool]: ({ data }) => void (pool = data.cut_pool) },
    });
    if (pool?.numCols !== box.lower.length || ledger.shouldStop()) return undefined;
    const widen = (side: number, sign: number): number => side + sign * 1e-9 * (1 + Math.abs(side));
    return {
      validBelow: incumbentBound,
      rowLower: pool.lower.map((side) => widen(side, -1)),
      rowUpper: pool.upper.map((side) => widen(side, 1)),
      rowStart: pool.starts,
      entryColumn: pool.indices,
      entryValue: pool.values,
    };
  }

  private run({ lower, upper }: Box, ledger: Ledger, { options, callbacks, onBound }: Run): RunResult {
    const { highs, formulation } = this;
    const { program, costUnit } = this.scaled;
    const unscale = (bound: number): number =>
      Number.isFinite(bound)
        ? formulation.program.offset + costUnit * (bound - PRUNING_TOLERANCE - 1e-9 * Math.abs(bound))
        : bound;
    let bound = -Infinity;
    let incumbentBound = Infinity;
    let iterations = 0;
    const model = highs.createModel({ ...program, lower, upper }, program.integer);
    try {
      model.options.set({ mip_rel_gap: 0, mip_abs_gap: 0, ...options });
      const status = highs.run(model, ledger.shouldStop, {
        ...callbacks,
        [highs.callbacks.mipImprovingSolution]: ({ data }) => {
          incumbentBound = Math.min(incumbentBound, unscale(data.objective_function_value ?? -Infinity));
          if (data.mip_solution) ledger.offer(formulation.solutionAt(data.mip_solution));
        },
        [highs.callbacks.mipInterrupt]: (event) => {
          iterations = Number(event.data.mip_total_lp_iterations ?? 0);
          // Once stopped, its LPs end early, and nothing that it concludes is taken.
          if (ledger.shouldStop()) return void event.interrupt();
          const reached = Math.min(unscale(event.data.mip_dual_bound ?? -Infinity), incumbentBound);
          if (reached > bound && reached < Infinity) onBound?.((bound = reached));
          if (bound >= ledger.cutoff) event.interrupt();
        },
      });
      const info = (name: string): number => Number(model.raw.getInfoValue(name).value ?? NaN);
      const nodes = Math.max(0, info('mip_node_count') || 0);
      if (status === highs.statuses.optimal) {
        ledger.offer(formulation.solutionAt(model.getSolution().colValue));
        incumbentBound = Math.min(incumbentBound, unscale(model.getObjectiveValue()));
      }
      const isFinished = status === highs.statuses.optimal || status === highs.statuses.infeasible;
      if (isFinished && !ledger.shouldStop()) bound = incumbentBound;
      ledger.work += WORK_PER_RUN + WORK_PER_NODE * nodes + 2 * simplexWork(program, iterations);
      return { bound, incumbentBound, nodes };
    } finally {
      model.dispose();
    }
  }
}
