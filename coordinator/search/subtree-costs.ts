// Fits what a node's subtree costs to the tasks so far: each should have cost what its node was worth, less what
// its open children are.
//
// A node's reach is the distance from its bound to the cutoff, discounted for depth, as a share of the farthest that
// has been tried. Its subtree costs   own · (FLOOR + reach ^ OWN_POWER) + growth · reach ^ power.
// The first part is for the node itself, and rules where nodes are few and dear. The second is for its descendants.

/** A node at the cutoff against the farthest, and how the cost of one node rises in between. */
const FLOOR = 0.16;
const OWN_POWER = 1.5;
/** Nodes that need no descendants are dearer than the mean, which counts many that were closed at a glance. */
const OWN_PER_MEAN_NODE = 1.2;
/** The larger a tree, the more of it lies under its farthest nodes. A tree that needs more shows no end. */
const POWER = { least: 2.2, perLogOfSize: 0.22, step: 1.1, most: 32 };
/** Children inherit their parent's bound, so depth must tell them apart. How much it tells varies with the problem. */
const DISCOUNTS_PER_DEPTH = [0.95, 0.9, 0.82];
/** How strongly a discount that explains the tasks better is preferred. */
const SHARPNESS = 2;
/** The subtrees that turn out far dearer than their kind tend to come last. */
const ALLOWANCE = 1.2;
/** Nodes whose reach is the same to so many steps of its logarithm are summed as one. */
const STEPS_PER_LOG = 100;

export interface Place {
  readonly bound: number;
  readonly depth: number;
  readonly forecast?: number;
}

/** It stands for `weight` nodes, or tasks. */
export interface Sampled extends Place {
  readonly weight: number;
}

export interface Observation extends Sampled {
  readonly work: number;
  readonly nodes: number;
  /** Above 0, and higher for a later task. */
  readonly recency: number;
  readonly children: readonly Sampled[];
}

interface Fit {
  readonly remainingWork: number;
  readonly logLikelihood: number;
}

type CostOf = (reach: number) => number;
/** Weights by reach. */
type Tally = ReadonlyMap<number, number>;

export const sum = <Item>(items: readonly Item[], amountOf: (item: Item) => number): number =>
  items.reduce((total, item) => total + amountOf(item), 0);

/** Undefined if the tasks show no end. Their bounds are finite, and below the cutoff. */
export function workIn(
  open: readonly Sampled[],
  tasks: readonly Observation[],
  cutoff: number,
): number | undefined {
  const fits = DISCOUNTS_PER_DEPTH.flatMap((discount) => fit(open, tasks, cutoff, discount) ?? []);
  if (fits.length < DISCOUNTS_PER_DEPTH.length) return undefined;
  const best = Math.max(...fits.map(({ logLikelihood }) => logLikelihood));
  const trust = ({ logLikelihood }: Fit): number => Math.exp(SHARPNESS * (logLikelihood - best));
  return (
    ALLOWANCE * Math.exp(sum(fits, (one) => trust(one) * Math.log(one.remainingWork)) / sum(fits, trust))
  );
}

function fit(
  open: readonly Sampled[],
  tasks: readonly Observation[],
  cutoff: number,
  discount: number,
): Fit | undefined {
  const logReach = ({ bound, depth }: Place): number => Math.log(cutoff - bound) + depth * Math.log(discount);
  const farthest = Math.max(...tasks.map(logReach));
  // A node is held to be no harder than the hardest that has been tried.
  const reachOf = (place: Place): number =>
    Math.exp(Math.min(0, Math.round(STEPS_PER_LOG * (logReach(place) - farthest)) / STEPS_PER_LOG));
  const tally = (nodes: readonly Sampled[], factor = 1, into = new Map<number, number>()): Tally => {
    for (const node of nodes) {
      if (node.bound >= cutoff) continue;
      const reach = reachOf(node);
      into.set(reach, (into.get(reach) ?? 0) + factor * node.weight);
    }
    return into;
  };

  const consumed = new Map<number, number>();
  tally(tasks, 1, consumed);
  for (const { children, weight } of tasks) tally(children, -weight, consumed);
  const spent = sum(tasks, ({ weight, work }) => weight * work);
  const nodeCosts = sum(tasks, ({ weight, work, nodes }) => (weight * work) / nodes);
  const costOf = balance(consumed, spent, (OWN_PER_MEAN_NODE * nodeCosts) / worth(tally(tasks), ownCost));
  if (!costOf) return undefined;

  let [logLikelihood, foreseenLately, foundLately] = [0, 0, 0];
  for (const task of tasks) {
    const { weight, work, recency } = task;
    const foreseen = costOf(reachOf(task));
    const found = work + worth(tally(task.children), costOf);
    // Without the first term, any costs would fit that are so large that the work is lost among them.
    logLikelihood +=
      ((weight * work) / spent) * (Math.log(work / found) - Math.abs(Math.log(found / foreseen)));
    foreseenLately += weight * recency * foreseen;
    foundLately += weight * recency * found;
  }
  // Later tasks are more like those to come.
  return { remainingWork: (worth(tally(open), costOf) * foundLately) / foreseenLately, logLikelihood };
}

const ownCost: CostOf = (reach) => FLOOR + reach ** OWN_POWER;

function worth(nodes: Tally, costOf: CostOf): number {
  let total = 0;
  for (const [reach, weight] of nodes) total += weight * costOf(reach);
  return total;
}

/** The costs at which what the tasks have consumed is worth what they have spent. */
function balance(consumed: Tally, spent: number, own: number): CostOf | undefined {
  const ownConsumed = worth(consumed, ownCost);
  if (own * ownConsumed >= spent) return (reach) => (spent / ownConsumed) * ownCost(reach);
  for (let power = POWER.least; power <= POWER.most; power *= POWER.step) {
    const growth = (spent - own * ownConsumed) / worth(consumed, (reach) => reach ** power);
    if (growth > 0 && power >= POWER.least + POWER.perLogOfSize * Math.log1p(growth / own))
      return (reach) => own * ownCost(reach) + growth * reach ** power;
  }
  return undefined;
}
