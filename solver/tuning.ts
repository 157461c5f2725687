// The constants that were set by measurement, by subject. They change the speed of a search, never its truth.
// Work is counted in units of about a millisecond.

/** The steps of the doubly nonnegative relaxation. */
export const SPLITTING = {
  overRelaxation: 1.85,
  /** A rough step passes over eigenvalues below this many times the residual's typical one. From 2 on, the bound suffers. */
  negligibleInResiduals: 0.8,
  /** A cold start's primal lies this far from the mean of all solutions towards the incumbent. */
  guessShare: 0.95,
  /** In a cold start, an index's weight falls with this power of the size of its costs. */
  normPower: 0.6,
  firstScale: 2,
  /** The scale moves by this power of the factor that would balance it. A whole move makes it swing ever wider. */
  scaleTrust: 0.6,
  /** Fractions below this count alike in the scaling, or the weights would chase noise. */
  fractionFloor: 0.0015,
  /** The same for pressures, relative to their geometric mean. */
  pressureFloor: 0.01,
  primalToDualTrace: 3,
  /** The prices of cuts grow in step with the scale. */
  primalToDualTraceWithCuts: 1.5,
  /** Once the relaxation is past the cutoff, a falling scale brings the safe bound up to it. */
  closingScale: 0.7,
};

/** What triples pay their pairs. A heat is a temperature as a share of the largest conceivable cost. */
export const TRIPLE_PRICES = {
  firstHeat: 0.003,
  leastHeat: 1e-7,
  /** Each round multiplies the temperature by this, down to `heatInGaps` times the node's gap. */
  cooling: 0.4,
  heatInGaps: 0.35,
  /** That is for so many slots for each item. With fewer, smoothing costs less of the bound, and cold prices swing. */
  typicalChoices: 30,
  leastChoices: 6,
  /** The share of the temperature at which a triple gives up its slack for a bound. */
  releaseHeat: 1e-3,
  coldPasses: 2,
  /** Keeps the temperature of a triple with next to no flow from underflowing. */
  leastShare: 1e-9,
  /** A triple takes over no more slack than this from its pairs. */
  slackInRanges: 2,
  slackInTemperatures: 20,
  /** Slows the price of a limit on triples, whose effect on the primal is only estimated. */
  limitResponse: 0.04,
};

/** The steps of the limits' prices, against an exact projection of the primal's positive entries. */
export const LIMIT_PRICES = {
  damping: 1,
  /** The first steps of a cold start swing too widely to learn from, and a price that is too high falls slowly. */
  coldSteps: 12,
  /** Each entry lies in two products, and both move at once. */
  productDamping: 0.5,
  /** The share of a limit's squared norm that is counted even where the primal is 0. */
  leastNorm: 1e-3,
  leastProductNorm: 1e-3,
};

/** The regions that triangle cuts are made for. Shares are of the distances' squared norm. */
export const REGIONS = {
  most: 16,
  mostElements: 128,
  /** Regions are added so many times, each followed by some sweeps over their weights. */
  turns: 40,
  sweeps: 12,
  /** From then on, the fit ends if it would fail even with so many times its last gain at each turn left. */
  leastTurns: 8,
  hopeInGains: 2,
  leastGain: 1e-6,
  /** Against the weight of the most important region. */
  leastWeight: 0.01,
  /** Distances that regions explain no better than this get no cuts. */
  mostRest: 0.1,
};

export const TRIANGLE_PRICES = {
  overRelaxation: 1.5,
  /** Cuts begin once the estimate's gap is this many times its lead on the bound. */
  leastGapInLags: 1,
};

/** How long the doubly nonnegative relaxation stays on a node. A round is some steps and a safe bound. */
export const DNN_ROUNDS = {
  steps: 6,
  /** Their safe bound is dearer. */
  stepsWithTriples: 8,
  /** The runs of steps, with a rescaling between, before a cold start's first bound; and before each of a slow node, or one that is deep too. */
  coldRuns: 2,
  slowRuns: 2,
  deepRuns: 3,
  polishingPasses: 3,
  /** The heuristic starts from a rounding only if so many items have moved since its last one on that node. */
  leastMovedItems: 3,
  /** Its work from there, against a step's. */
  roundingShare: 1 / 8,
  briefRoundingShare: 1 / 24,
  /** A stop does not wait for the safe bound that follows steps as slow as this. */
  slowStepUnits: 250,
  /** So a certificate stores each of their bounds that closes this share of the gap. */
  recordedRise: 0.1,
  /** From this order on, idle threads may share the steps. */
  leastSharedOrder: 250,
  /** The steps that closing a node is taken to need, before any has been tried. */
  assumedSteps: 25,
  /** A step's share of the safe bounds comes on top of its own cost. */
  costWithBounds: 1.5,
  /** A thread's first steps run on code that is still being compiled. */
  warmUpUnits: 400,
};

/** When a node stops taking rounds, and branches. */
export const DNN_PACE = {
  /** Before this many, a cold start's bound says little, and discounts of the size of its gap derail the steps. */
  leastCold: 3,
  leastWarm: 2,
  /** An estimate this far past the cutoff is trusted to bring the bound there. */
  leadInGaps: 0.1,
  nearInGaps: 0.4,
  /** A rise is the mean of so many rounds. */
  trendRounds: 2,
  /** An estimate this near the cutoff may be past it. The node goes on if its last rise, repeated so often, would close it. */
  doubtInNoise: 0.3,
  ahead: 6,
  aheadWithIdleWorkers: 3,
  /** A keyboard's root often reaches any wider gap on its own, and branching would only repeat its work. */
  gapThatNeedsATree: 1e-4,
  /** Otherwise the estimate's last rise must match a branching's gain in so many rounds: more for each level of the tree below. */
  patience: 2,
  patiencePerLevel: 2,
  mostPatience: 30,
  /** Above so many levels no proof is near, and the safe bound's own rise counts. */
  deepLevels: 4,
  deepLevelsWhenLarge: 0.4,
  /** With cuts, a node is large from steps of this cost on. A large root has so many times the patience. */
  largeStepUnits: 50,
  largeRootPatience: 10,
  roundsToHalve: 8,
  /** A node that keeps this share of its gap over so many rounds branches, whatever else is expected. */
  stalledShare: 0.98,
  roundsToStall: 24,
};

/** The work that a subtree is expected to take. A level is the gain of one branching, and a share a child's fraction. */
export const FORECAST = {
  /** A child that closes takes about so many steps. */
  ownSteps: 11.5,
  /** Its descendants take so many for the square of the levels left, which grows by `growth` for each level. */
  stepsBelow: 35,
  growth: 0.2,
  mostLevels: 100,
  sharePower: 0.6,
  leastShare: 1e-3,
  /** Small nodes go to the subtree search, and on large ones a branching gains less than it promises. */
  typicalSize: 25,
  sizePowers: { own: 1.5, below: 4.5 },
  withoutLagrangian: { leastUnits: 45, steps: 18, perLevel: 0.2, mostLevels: 6, wideRest: 1.75 },
  /** One node's gain can be far too low, so a child's forecast is at most this share of its parent's. */
  mostOfParent: 0.7,
  /** A root that has spent so many units says how far it is, and expects some more steps of its own. */
  leastReportedUnits: 500,
  stepsToCome: 16,
};

/** The attempt to show that limits cannot be kept. */
export const REFUTATION = {
  /** The scale of the steps, against the largest conceivable cost. */
  scaleInCosts: 1e6,
  stepsPerRound: 16,
  mostRounds: 8,
  /** It gives up once the limits' prices grow by less than this factor in a round. */
  leastGrowth: 1.08,
};

/** Removing placements by their own bounds. */
export const ELIMINATION = {
  /** The share of the placements that must go for a smaller matrix to be worth setting up. */
  worthwhileShare: 0.03,
  /** The same where a certificate has to store the bound that removes them. */
  recordedShare: 0.15,
  unusedFraction: 0.002,
  discountedShareOfGap: 0.8,
  /** A discount far above the present reduced costs would overturn the fractional solution. */
  mostDiscountInReducedCosts: 3,
};

export const DUAL_ASCENT = {
  passes: 30,
  shakeInPairCosts: 4,
  /** From this order on, it gives a fair bound seconds before the relaxation's first one. */
  slowDnnOrder: 1200,
};

/** Whole subtrees by Gilmore-Lawler. */
export const SUBTREE_SEARCH = {
  leastUnits: 2,
  /** A larger search is split into nodes, which workers can share. */
  mostUnits: 2000,
  /** Splitting a node of so many free items costs about `leastUnits`, and grows with the cube. */
  splitSize: 15,
  /** A split for symmetry's sake must save this factor, and no more than `mostSymmetries` is hoped for in all. */
  leastCopies: 1.25,
  mostSymmetries: 4096,
  /** How far a search may overrun before its estimate counts as wrong. */
  overrun: 2,
  /** How long the kernel runs before the cutoff and the stop flag are read again. */
  sliceUnits: 5,
};

export const BRANCHING = {
  /** What a child costs even if it closes at once, against one that keeps the whole gap. */
  leafLoad: 0.2,
  /** Unlikely choices share a child, up to this total fraction. */
  restFraction: 0.3,
  /** A line's merit falls with this power of its effective number of choices. */
  entropyPenalty: 0.7,
};

/** The heuristic's work inside the tasks of a tree search. */
export const HEURISTIC_SHARE = {
  /** Before the root is bounded. Triples and limits multiply the work, up to twice this. */
  mostFirstUnits: 300,
  withTriples: 3,
  withLimits: 8,
  /** With either, idle workers keep to the heuristic until the root has spent this. */
  undisturbedUnits: 1000,
  /** Where the flows are about a forest, good solutions are rare, and with one the subtree search soon ends. */
  forest: { mostFlowsPerItem: 3, factor: 4 },
  /** From so many items on, idle workers start at once, and do half of it unless they prepare to help with the root. */
  leastSharedSize: 24,
  /** For each unit of bounding, on a problem too large for the strongest bound: up to `outOfReachUnits`, and later. */
  outOfReach: 2,
  outOfReachUnits: 25_000,
  outOfReachLater: 0.1,
};

export const WITNESS = {
  /** The share of a node's gap that rounding its multipliers may cost. */
  toleratedShareOfGap: 0.003,
  /** The same where a certificate stores them. Errors mostly cancel, so far less is really lost. */
  recordedShareOfGap: 0.05,
  /** The gap that is assumed while no solution is known, as a share of the largest conceivable cost. */
  guessedGap: 1e-3,
};

/** Branch and bound on an integer program. */
export const MIP_TREE = {
  /** With more nodes than this in hand a task goes depth first, to keep its outcome small. */
  bestFirstNodes: 64,
  /** A plunge goes on while its bound is within this share of the way from the best bound to the cutoff. */
  plungeShare: 0.4,
  /** Shares of the tree's own work that go to dives. */
  diveShare: 0.05,
  diveShareWithoutSolution: 0.3,
  diveWork: 2000,
};

export const MIP_BRANCHING = {
  /** A column's pseudocosts are trusted after this many observations each way. */
  reliability: 3,
  /** Strong branching ends after this many candidates in a row that are no better. */
  lookahead: 4,
  mostTrials: 20,
  trialIterations: 40,
};

export const MIP_PROPAGATION = {
  /** Two rows can push unbounded columns up for ever, so each call has a limit. */
  visitsPerRow: 20,
  /** A continuous bound moves only by this share of its range, or more. */
  leastImprovement: 0.05,
  largestDerivedBound: 1e12,
};

/** When HiGHS's own MIP solver is asked to help. */
export const HIGHS_HELP = {
  /** The root searches this long by itself, so that a small model is proven with no help. */
  rootWork: 100,
  /** How far HiGHS may search one subtree. It gets less while other workers wait for nodes. */
  nodes: 4000,
  hurriedNodes: 1500,
  /** A subtree goes to HiGHS if a whole task closed less than this share of it. */
  slowProgress: 0.25,
  /** The share of the tree's own work for attempts that leave their subtree open. */
  failedAttemptShare: 0.5,
  workPerNode: 0.3,
  workPerRun: 20,
};

/** The choice of a method for a linear program, by its rows. */
export const LP_METHODS = {
  /** From here on, interior point finds a first basis sooner than simplex does. */
  largeRootRows: 5000,
  /** Below this, simplex is as quick even on a degenerate program, and more exact. */
  interiorPointRows: 200,
  /**
   * From here on, interior point factors a basis for seconds on end, and cannot be stopped while it does.
   * The first-order method can, needs no factors, and comes near the LP's value far sooner.
   */
  firstOrderRows: 12_000,
  /** About how much work passes in GLPK between two looks at whether to stop. */
  glpkSliceWork: 150,
  glpkCarefulSeconds: 1,
};

/** Rational arithmetic on a linear program. */
export const EXACT_LP = {
  /** The most work for one answer, and for one that has a cheaper alternative. */
  work: 600,
  quickWork: 5,
  /** A safe bound this share below the LP solver's value is worth more effort. */
  looseBound: 1e-7,
};

/** The heuristic's part in the search of a linearised assignment problem. */
export const LINEARISED_HEURISTIC = {
  /** The root's LP can take minutes, so the heuristic runs first, for this much work per placement. */
  openingWork: 0.3,
  /** Work for improving the assignment nearest to an LP's point: per item, and as a share of all work. */
  roundingWork: 0.1,
  roundingShare: 0.02,
};

/** What tells the kinds of problem apart, for the heuristics. */
export const LANDSCAPE = {
  leastSparseSize: 48,
  mostFlowsPerSparseItem: 6,
  leastRuggedSize: 40,
  /** Uniform noise has a kurtosis of 1.8 and a concentration of 2. */
  mostKurtosisOfNoise: 4,
  mostConcentrationOfNoise: 3.5,
};

export const POPULATION = {
  firstCapacity: 10,
  growthAtRestart: 1.5,
  mostCapacity: 100,
  /** It starts afresh once this many offspring for each member have failed to enter it. */
  patience: 3,
};

/** Distances between solutions are weighted shares of the items. Ages are in runs for each member. */
export const NICHES = {
  firstRadius: 0.2,
  /** The ages at which the radius reaches 0, and at which the population starts afresh. */
  span: 50,
  lifetime: 70,
};

/** The price of exceeding a limit. It holds steady when a quarter of the runs end above the limit. */
export const FINES = {
  rise: 1.1,
  fall: 0.97,
  /** How far it may move from its first value, up or down. */
  range: 1e3,
};

export const TABU = {
  stepsPerItem: 3,
  /** Offspring that were bred by blocks of slots need little repair. */
  stepsPerItemWithBlocks: 0.8,
  /** A run's tenure is this, times a factor from 1 to `tenureRange`. */
  leastTenurePerItem: 0.18,
  tenureRange: 16,
  /** Rugged problems want long runs, and a short memory whatever their size. */
  rugged: { stepsPerItem: 1000, leastTenure: 14, tenureRange: 1.6 },
  /** The largest share of an offspring's items that take neither parent's slot. */
  mostMutation: 0.2,
  /** The shares of offspring that come of swapping two blocks, and of the others whose parents are aligned. */
  blockSwapShare: 0.5,
  alignedShare: 0.9,
};

/** Temperatures are relative to how much the median item's cost varies from slot to slot. */
export const ANNEALING = {
  firstCapacity: 24,
  /** A random start begins hot, and any other somewhere between the two warm temperatures. */
  hot: 2,
  mostWarm: 0.25,
  leastWarm: 0.03,
  cold: 0.01,
  stages: 40,
  /** The effort of a run for each placement, in table cells read. A random start gets twice as much. */
  effortPerPlacement: 30,
  /** The share of moves that aim at one of the `nearCount` slots nearest to a neighbour. */
  nearShare: 0.7,
  nearCount: 16,
  /** The largest share of items that an offspring takes from its father. */
  mostTransplanted: 0.3,
  /** The share of offspring in which a cluster is melted instead. */
  meltedShare: 0.1,
  /** Tabu search takes over if so many runs find nothing that keeps the pair rules. */
  mostLawlessRuns: 16,
};

/** Which problems it is used for. A share is that of single placements in the differences between solutions. */
export const SPARSE_CHOICE = {
  /** Up to this, the interacting pairs are about a forest, on which it is strong whatever the costs. */
  forestPairsPerItem: 1,
  fewPairsPerItem: 3,
  leastShareWithFewPairs: 0.15,
  leastShare: 0.55,
  /** Below this many placements, the other rungs are quick anyway. */
  slowDnnOrder: 1000,
  /** Up to this, it stands in for the doubly nonnegative relaxation on nodes that are too large for that. */
  mostPairsPerItem: 6,
  /** A node with fewer placements goes to the other rungs. */
  handOverOrder: 150,
};

export const SPARSE_ASCENT = {
  momentum: 0.9,
  pricePasses: 2,
  /** The unit that multipliers are rounded to. */
  gridInTemperatures: 0.1,
};

/** A stage cools the ascent once, and ends with a safe bound. */
export const SPARSE_STAGES = {
  /** A cold start begins at a share of the costs' spread, and cools by a factor. */
  firstSteps: 100,
  firstHeat: 0.05,
  firstCooling: 200,
  /** A warm start goes from one share to another of the node's gap for each block and edge. */
  steps: 60,
  warmHeat: 0.4,
  coldHeat: 0.03,
  /** Of the spread. Single precision resolves no less. */
  leastHeat: 3e-6,
  /** A node branches if its last rise, repeated this often, would not close it. */
  ahead: 8,
  most: 12,
  /** After a cold start, the rivals take some stages to find and to pay off. */
  leastCold: 4,
};

/** Edges between blocks that only compete. Their overlap is the chance that they meet on a slot. */
export const SPARSE_RIVALS = {
  leastOverlap: 0.05,
  leastFraction: 0.002,
  addedPerBlock: 0.35,
  mostPerBlock: 1.5,
};

export const SPARSE_BRANCHING = {
  /** The first child takes an item's likeliest slots, until their fractions add up to this. */
  likelyShare: 0.35,
  leastBalance: 0.01,
  /** The least balance at which an item gets its first trial. */
  worthATrial: 0.5,
  /** For each node: of items that have a record, and at the first node of those that have none. */
  mostTrials: 4,
  mostFirstTrials: 10,
  /** The weight of an item's record against its latest trial, and the bonus of a short record. */
  memory: 0.6,
  curiosity: 0.5,
  trialChoices: 10,
  trialSteps: 20,
  trialHeat: 0.2,
  leastGain: 0.003,
};

export const SPARSE_DIVE = {
  /** Of the work on bounds. */
  share: 0.3,
  /** The slots for each item, on average, that a dive looks at. */
  choices: 10,
  diveSteps: 20,
  diveHeat: 0.3,
  /** Each round fixes the fractions above this, and a share of the other items. */
  certain: 0.97,
  fixedShare: 0.1,
  noise: 0.1,
  /** The heuristic's work on the outcome, against the dive's own. */
  polishShare: 0.1,
};

/** The bound on its own. Without a solution there is no gap, so the temperature just falls. */
export const SPARSE_ROOT = {
  stages: 5,
  firstGap: 0.5,
  cooling: 0.6,
};

/** The spectral bound: its convex program, and its place in a search. */
export const SPECTRAL = {
  overRelaxation: 1.7,
  /** The splitting's penalty, against the mean curvature and the mean size of the centred linear costs. */
  stiffnessInCurvatures: 0.5,
  stiffnessInCosts: 3,
  /** For each blend with Gilmore-Lawler that is tried. The first and the last get twice as many. */
  steps: 12,
  blends: 5,
  /** A search gives the rung up once it has lost to Gilmore-Lawler this often for each win, and one more. */
  lossesPerWin: 3,
  /** Dual ascent is left out where the spectral bound leaves less than this share of Gilmore-Lawler's gap. */
  gapThatBeatsAscent: 0.5,
};
