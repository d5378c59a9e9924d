//! Every tuning value of the search, with its reason. None bears on whether an answer is right.
//!
//! A step is about as long as looking at a link. A share is a fraction of one thread.
#![allow(missing_docs, reason = "each value has its reason, which may serve several")]

pub mod limits {
    use std::time::Duration;

    /// States, hyperarcs or sums that may be kept for each hyperarc of the budget: about a gigabyte.
    pub const KEPT_PER_ARC: usize = 32;
    /// A long skeleton gets more than one budget, but only up to this many things kept.
    pub const MAX_KEPT_FOR_LENGTH: usize = 1 << 26;
    /// Pairs that work may try for each hyperarc of the budget, if another method can stand in for it.
    pub const TRIED_PER_ARC: usize = 64;
    /// A branch takes the memory of so many things kept.
    pub const KEPT_PER_BRANCH: usize = 8;
    /// State tables and the search for a first answer may run this long past the deadline, so that a
    /// limit of 0 still gets the answer to a small question.
    pub const GRACE: Duration = Duration::from_millis(400);
}

pub mod schedule {
    /// The first round is just long enough to pay for setting the methods up.
    pub const FIRST_ROUND_PER_LINK: u64 = 500;
    /// Rounds stop growing at about a second, so that the threads go on exchanging their findings.
    pub const LONGEST_ROUND: u64 = 1 << 28;
    /// Up to so many links, setting any method up takes less than the grace.
    pub const SMALL_LINKS: usize = 1 << 16;
    /// The share of a method that is far from a proof. It costs the others little, and still goes on.
    pub const SLOW_SHARE: f64 = 0.0625;
    /// The least shares of local search. Beside the two proofs for light bonds it costs them a sixth.
    pub const FILL_BESIDE_BONDS: f64 = 0.375;
    pub const FILL_BESIDE_PEELING: f64 = 1.0;
    /// While methods that are near a proof take whole threads, the others keep at least this of their shares.
    pub const LEAST_YIELD: f64 = 0.35;
    /// A method that starts afresh waits for this many times its last steps, so its failures cost little.
    pub const RESTART_GROWTH: f64 = 1.5;
    /// The steps for each link that it takes to set up one of many small questions.
    pub const SETUP_PER_LINK: usize = 48;
}

pub mod threshold {
    /// A threshold that takes fewer steps than this tells nothing of how the work grows.
    pub const SLIGHT_STEPS: u64 = 1 << 18;
    /// One that takes so many times the steps of the last has mostly overshot the optimum.
    pub const TOO_STEEP: u64 = 12;
}

pub mod routing {
    /// Prices rise with the square of the round, and after so many no detour is too long.
    pub const ROUNDS: u64 = 40;
    /// A path leaves its part of the split that is repaired only to save so many vertices.
    pub const DETOUR_PRICE: u64 = 8;
}

pub mod anneal {
    /// The temperature falls in so many stages. As many more may follow, until the balance is met.
    pub const STAGES: usize = 128;
    /// The least price of an excess, in typical cut edges: at first low, to let the parts find their
    /// shapes, and in the end enough to move a vertex that costs an edge.
    pub const PRICES: [f64; 2] = [0.01, 0.6];
    /// From this share of the stages on, a price falls or rises in each, as its condition is met or not.
    /// Earlier, that would fix the parts before they have their shapes.
    pub const ADAPTING: f64 = 0.75;
    pub const PRICE_FACTORS: [f64; 2] = [0.8, 1.4];
    /// A vertex of more links than this is offered a move no more often than one of so many.
    pub const HUB_DEGREE: usize = 32;
    /// A vertex that would lose alone is searched for what hangs on it now and then, as that changes.
    pub const LOOK_AGAIN_ONE_IN: u64 = 32;
    /// The links that this search looks at, before the vertex is left where it is. The parts of a heavy
    /// split (the first value) are nearly trees, where it would always run that far. Those of a light one
    /// seldom make it, but the cycles of a power grid are long.
    pub const MAX_DETOUR: [usize; 2] = [192, 1024];
}

pub mod multilevel {
    /// Merging ends when it takes away less than one vertex in so many.
    pub const LEAST_SHRINKAGE: usize = 10;
    pub const MERGING_PER_LINK: usize = 24;
    /// The steps on the coarsest level, where borders move far.
    pub const RESHAPING_PER_LINK: f64 = 1200.0;
    /// On the finer levels they only straighten: the share of the first temperature, and the steps.
    pub const SMOOTHING: f64 = 0.7;
    pub const SMOOTHING_PER_CUT_LINK: f64 = 9000.0;
}

pub mod local_search {
    /// So many neighbours are annealed together, as weight then flows among them and all are soon in
    /// range at once.
    pub const REDRAWN_PARTS: std::ops::RangeInclusive<usize> = 3..=5;
    /// This over one more than their number is the chance that they are drawn afresh. That seldom beats
    /// the old borders of many parts, and hardly ever under a plan or for a heavy split (the first value).
    pub const FRESH: [f64; 2] = [0.25, 2.5];
    /// More parts than this are drawn afresh as often as so many, or the first borders would stay for good.
    pub const MANY_PARTS: usize = 9;
    /// The steps that go to polishing a good run, for each step of annealing: after a polish that gained
    /// nothing, and after one that did.
    pub const POLISHING: [f64; 2] = [0.1, 1.0];
    /// A run is good if it is among the best third of the last so many.
    pub const REMEMBERED_RUNS: usize = 30;
    /// A part that lacks what so few vertices hold seldom comes upon it, so parts are grown from those.
    pub const SCARCE_ONE_IN: usize = 8;
    /// The steps for each link that may go to the nearest split, once there is no answer: a few dozen runs.
    pub const NEAREST_PER_LINK: u64 = 50_000;
}

pub mod tuning {
    /// The usual vertices for each part on the coarsest level, and first and last temperature in typical
    /// cut edges. A border of unit weights melts at about the second, and freezes at the third.
    pub const USUAL: [f64; 3] = [50.0, 1.4, 0.35];
    /// A few huge weights are never cut, and must not freeze the others.
    pub const LEAST_EVENNESS: f64 = 0.35;
    /// How far the logarithm of each may lie from its centre, for a heavy split and for a light one; and
    /// from the usual. Power grids want coarse levels, and maps in many parts none.
    pub const SPREADS: [[f64; 3]; 2] = [[0.0, 1.3, 1.3], [1.4, 0.7, 0.25]];
    pub const FARTHEST: f64 = 3.0;
    /// Runs on many parts are too few to try much, and keep this share of that distance.
    pub const NARROWED: f64 = 0.5;
    /// How far the centre moves to a run that succeeds, and how much of it is left after one that fails.
    pub const PULL: f64 = 0.8;
    pub const MEMORY: f64 = 0.95;
    /// Grown parts are compact, but only a tree splits a wheel. Many parts never recover from one.
    pub const BY_TREE_ONE_IN: u32 = 4;
    /// A run at the least effort takes about so many steps. Beyond the most effort, several shorter do better.
    pub const RUN_PER_LINK: f64 = 4000.0;
    pub const MOST_EFFORT: f64 = 16.0;
}

pub mod route {
    /// The rounds from which a table and plain branching join the search for a light bond. The dual and
    /// the minimum cuts have mostly settled it by then, and planning a table takes as long.
    pub const LATER_PER_LINK: u64 = 8000;
    pub const LATEST_ROUND: u64 = 1 << 26;
    /// Of many small questions about a map, the dual settles most by itself within so many steps.
    pub const DUAL_ALONE_PER_LINK: u64 = 1 << 14;
    /// Power grids have about 1.3 links for each vertex, and maps 2.5 or more.
    pub const SPARSE_LINKS_PER_VERTEX: f64 = 1.75;
    /// Minimum cuts get about a second before a table is planned, as they mostly need milliseconds.
    pub const CUTS_BEFORE_TABLES: u64 = 1 << 28;
}

pub mod bond_annealing {
    /// The ways to anneal, which are taken in turn, as none suits all graphs: whether to begin without
    /// regard to connection, and the first temperature from bond to bond, in typical weights.
    pub const SCHEDULES: [(bool, f64); 5] =
        [(false, 0.4), (true, 2.0), (false, 1.5), (true, 1.0), (false, 4.0)];
    /// A schedule is kept for as long as it adds this share to the weight.
    pub const MIN_IMPROVEMENT: f64 = 0.02;
    /// The last temperature, at which even a small weight is seldom given up.
    pub const COLDEST: f64 = 0.06;
    /// The first and last temperature while connection is ignored. The first lets hubs cross.
    pub const UNCONNECTED_TEMPERATURES: [f64; 2] = [16.0, 0.4];
    /// The most vertices that cross together. Larger clusters cost more to gather than they gain.
    pub const MAX_CLUSTER: usize = 12;
    /// The most new starts in one run while demands are unmet, so that annealing gets its turn too.
    pub const MAX_STARTS: usize = 20;
    /// The work of a contraction's table. Many small contractions gain more than a few large ones.
    pub const REGION_WORK: f64 = 50_000.0;
}

pub mod lagrangian {
    /// Iterations between two searches for cycles, which cost about as much as those.
    pub const PERIOD: usize = 50;
    /// Periods without a gain worth having, after which local search gets its steps.
    pub const PATIENCE: usize = 12;
    /// The most links in all cycles, for each link of the graph, which keeps an iteration linear.
    pub const POOL_PER_LINK: usize = 60;
    /// Added to each link's length of up to 10,000, for short cycles that are broken by a margin.
    pub const TOLL: u32 = 50;
    /// The links looked at, and the cycles taken, from one root. Further ones mostly repeat them.
    pub const MAX_STEPS: usize = 1500;
    pub const MAX_CYCLES: usize = 2;
}

pub mod table {
    /// The steps that a hyperarc or a pair of entries takes.
    pub const STEPS_PER_PAIR: usize = 16;
    /// The rotations that annealing may offer a join tree: a quarter of a second.
    pub const MAX_ROTATIONS: f64 = 2e6;
    /// Rounds of annealing for the join tree of one of many small questions.
    pub const QUICK_SWEEPS: usize = 10;
    /// A join tree of less estimated work than this, or than that for each link, needs no help.
    pub const SLIGHT_WORK: f64 = 1e5;
    pub const SLIGHT_WORK_PER_LINK: f64 = 1e3;
    /// A round for a light bond is given up at so many times the steps that the table is owed.
    pub const OVERRUN: u64 = 8;
    /// Each round that passes the budget wastes a whole budget, so few are tried.
    pub const MAX_FAILURES: usize = 2;
}

pub mod sweep {
    /// With these, memory stays under a gigabyte.
    pub const MAX_STATES: usize = 50_000_000;
    pub const MAX_OPEN_STATES: usize = 12_000_000;
    /// The steps that a pair of states takes to meet.
    pub const PAIR_STEPS: usize = 4;
    /// The splits in one job for a thread, which then outweigh handing it over.
    pub const BATCH: usize = 16;
    /// A sweep is tried once its estimate, which runs high, is within so many times the steps so far.
    pub const MAX_ESTIMATE_PER_STEP: u64 = 16;
    /// Planning is given up once it has failed with this many rounds of annealing.
    pub const ENOUGH_SWEEPS: usize = 2000;
}

pub mod cut_branching {
    /// Its bound rises ever more slowly, and from below this share of the best one seldom catches up.
    pub const PROMISING: f64 = 0.6;
    /// The ways to branch that are all tried. A good choice near the root saves far more than they cost.
    pub const MAX_TRIED: usize = 12;
    /// The pieces whose branches are worked out for each of those, to keep the ones with fewest.
    pub const PIECES_PER_BRANCHING: usize = 4;
    /// Under a balance only the largest pieces of a side are tried, as small ones hardly move the bound.
    pub const TRIED_PIECES: usize = 4;
}

pub mod dual {
    /// Its work grows with the cube of its bound. A proof that would take more steps than these, some
    /// minutes, is far off.
    pub const HOPEFUL_STEPS: f64 = 2e10;
    /// Its first passes say little, so the answer counts as at most so many times its bound.
    pub const MOST_MISSING: f64 = 16.0;
    /// Beyond so many vertices a whole first turn takes seconds, so it must earn its share.
    pub const LARGE_VERTICES: usize = 1 << 15;
    /// The bytes for each thing that the budget lets a table keep, and the least that are granted.
    pub const BYTES_PER_KEPT: usize = 32;
    pub const LEAST_BYTES: usize = 1 << 24;
    /// The steps for each link that it may take to find the edges that cross.
    pub const SETUP_PER_LINK: u64 = 4000;
    /// Steps that it takes to try an arc.
    pub const STEPS_PER_ARC: usize = 4;
    /// A graph that is planar only without more edges than this is refused.
    pub const MAX_CROSSING_EDGES: usize = 24;
    /// So is one with more conditions than this that only a finished cycle can be tested for.
    pub const MAX_LATE_CONDITIONS: usize = 16;
    /// Steps that a planarity test takes for each edge.
    pub const EMBEDDING_STEPS: usize = 32;
    /// An edge is nearly free if this many times its cost is within the limit.
    pub const NEARLY_FREE: i128 = 1 << 14;
    /// After this many separators, all faces are taken.
    pub const MAX_SEPARATORS: usize = 48;
    /// Steps that it takes to visit a face, and to pass a range on.
    pub const STEPS_PER_VISIT: usize = 8;
    pub const STEPS_PER_RANGE: usize = 2;
    /// More ranges than this are merged into a table in one pass, which costs as much as inserting these.
    pub const MAX_INSERTED: usize = 32;
}

pub mod listing {
    /// Up to so many vertices, branching is done before another method has been set up.
    pub const FEW_VERTICES: usize = 16;
    /// The estimated work of a table that is worth filling for one of many questions.
    pub const MAX_WORK: f64 = 1e7;
}

pub mod ranking {
    /// The dual's first turn for a bond. It is long, as planning the table may take a second.
    pub const FIRST_TURN_PER_LINK: u64 = 1 << 16;
    /// The bonds of one gain that are remembered, so that the other method can skip them.
    pub const MAX_TIES: usize = 1 << 16;
    /// A range of costs is narrowed once it holds so many bonds, which bounds the memory, and widened if
    /// it holds so few that the pass is what costs.
    pub const MOST_PER_RANGE: usize = 4096;
    pub const FEW_PER_RANGE: usize = 64;
}

pub mod peeling {
    /// With more thresholds than this still to do, a proof is far off, as the work doubles with each.
    pub const HOPEFUL_THRESHOLDS: i128 = 12;
    /// So it is if its own bound is below this share of the best, after the steps that settle a small map.
    pub const PROMISING: f64 = 0.6;
    pub const TRIAL_STEPS: u64 = 1 << 24;
    /// After so many thresholds, the lowest gets as many steps as they took. Weights of very different
    /// sizes can make hundreds of them, of which the last is no harder than the first.
    pub const THRESHOLDS_BEFORE_LOWEST: usize = 12;
    /// Carving begins after so many rounds without a split, in which local search has had a dozen runs.
    /// Its share is then such that no other method is put on its thread.
    pub const CARVING_WAITS: usize = 4;
    pub const CARVING_SHARE: f64 = 3.0;
    /// The bonds that it tries for each rest at first. Many rests of a narrow range have no split at all.
    pub const FIRST_BEAM: usize = 5;
    /// A bond that takes longer than about a second is passed over, until the beam is widened.
    pub const BEAM_STEPS: u64 = 1 << 27;
    /// The most ways to choose the parts of one side, each of which is tried for every bond.
    pub const MAX_CHOICES: usize = 1 << 10;
    /// The bytes of the rests that are gathered before they are halved.
    pub const GATHERED_BYTES: usize = 1 << 26;
    /// Fewer rests than this are halved one by one, as their union would cost as much.
    pub const SMALLEST_CLUSTER: usize = 4;
    /// The steps for each link after which a union is split in two instead.
    pub const UNION_PER_LINK: u64 = 600;
}

pub mod pair_bonds {
    /// It has mostly searched all pairs long before its share is spent.
    pub const SHARE: f64 = 0.25;
    /// The steps for each link of a pair: enough for the dual or the cuts to settle most.
    pub const PAIR_PER_LINK: u64 = 2000;
}

pub mod enumeration {
    /// Up to so many vertices it mostly ends within seconds, and gets a whole thread.
    pub const SURE_VERTICES: usize = 30;
    /// Its share on more, where it beats peeling on power grids and loses on maps.
    pub const SHARE: f64 = 0.5;
}

pub mod tree_packing {
    /// Its share while it leads: nearly a thread, but it gives way to a method that is near a proof.
    pub const SHARE: f64 = 0.875;
    /// It trails at first, so it has that share until it has taken these steps for each link.
    pub const CATCHING_UP_PER_LINK: u64 = 3000;
    /// It gives way after a turn that has added less than this to its bound.
    pub const LEAST_GROWTH: f64 = 0.005;
    pub const SETUP_PER_LINK: usize = 32;
    /// Lengths begin gentle, as steep ones wreck the first rows where costs differ widely.
    pub const FIRST_STEEPNESS: f32 = 4.0;
    /// They grow steeper by so many times the share of the rows that fades.
    pub const STEEPENING: f32 = 1.0;
    /// Beyond this, single precision could not tell the loads apart.
    pub const MAX_STEEPNESS: f32 = 1e4;
    /// Fading keeps the mean logarithm of the rows' violation at this, over the steepness. More is
    /// quicker at first, and less ends nearer the best bound.
    pub const VIOLATION: f32 = 6.0;
    /// The steps between two fadings, and the fadings between two bounds, which dwarf what those cost.
    pub const BATCH_PER_LINK: f64 = 10.0;
    pub const BATCHES_PER_BOUND: usize = 10;
    /// Spanning trees are packed too if a part may be so many times the average, as the others then say little.
    pub const LOOSE: u64 = 3;
    /// More seldom change the amount of a row.
    pub const NEWTON_STEPS: usize = 4;
    /// The fewest and the most buckets of distances. In between there is one for every two vertices.
    pub const BUCKETS: [usize; 2] = [16, 2048];
    /// The vertices that are numbered together, so that they share lines of the cache.
    pub const BALL: usize = 64;
    /// A tree that reaches farther than this has a row that holds.
    pub const FARTHEST: f32 = 1.5;
}

pub mod borders {
    /// Its share while its bound is at least this much of the best. Its searches mostly end soon.
    pub const SHARE: f64 = 0.25;
    pub const PROMISING: f64 = 0.8;
}
