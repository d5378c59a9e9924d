//! The balanced bonds that gain at least some floor, in rounds whose floors a [`Threshold`] lowers.

use std::iter::Peekable;

use bondlp_basics::{IdVec, Meter};
use bondlp_bond_tables::JoinTree;
use bondlp_decomposition::LocalLink;
use bondlp_search::parameters::table::{MAX_FAILURES, STEPS_PER_PAIR};
use bondlp_search::{Imbalance, Instance, Limits, Stop, Threshold};

use super::build;
use super::cut_bounds::{CutBounds, Sieve};
use super::lists::Lists;
use super::rank::{Gains, Ranking};

/// A bond's gain and its links.
pub(crate) type Cut = (i128, Vec<LocalLink>);

/// Which of the bonds above the floor a round must keep.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Wanted {
    Best,
    All,
}

pub(crate) struct Rounds {
    tree: JoinTree,
    gains: IdVec<LocalLink, i128>,
    balance: Imbalance,
    bounds: CutBounds,
    /// Every bond that gains more than this has been in a round. `None` once all have.
    ceiling: Option<i128>,
    /// No bond gains less.
    bottom: i128,
    threshold: Threshold,
    /// The steps of the last round.
    pub(crate) steps: usize,
    failures: usize,
}

impl Rounds {
    pub(crate) fn new(tree: JoinTree, instance: &Instance, limits: &Limits) -> Result<Self, Stop> {
        let weightless =
            || Imbalance { loads: IdVec::filled(instance.vertex_count(), 0), gap: [0; 2] };
        let bounds = CutBounds::new(&tree, &instance.gains, limits)?;
        Ok(Self {
            ceiling: bounds.best(),
            tree,
            gains: instance.gains.clone(),
            balance: instance.imbalance().unwrap_or_else(weightless),
            bounds,
            bottom: instance.gain_range()[0],
            threshold: Threshold::new(instance.typical_gain()),
            steps: 0,
            failures: 0,
        })
    }

    /// The most that a bond gains which has been in no round, if there may be one.
    pub(crate) fn ceiling(&self) -> Option<i128> {
        self.ceiling
    }

    /// The floor of the next round.
    pub(crate) fn next_floor(&self) -> Option<i128> {
        self.ceiling.map(|ceiling| self.threshold.next(ceiling, self.bottom))
    }

    /// After a round that passed the budget, says whether a higher floor is left to try.
    pub(crate) fn shorten_stride(&mut self) -> bool {
        self.failures += 1;
        let is_shorter = self.threshold.shorten() | self.threshold.shorten();
        is_shorter && self.failures <= MAX_FAILURES
    }

    /// Ranks the balanced bonds that gain at least `floor`. Some that gain less may follow, and not
    /// in their true ranks.
    pub(crate) fn round(
        &mut self,
        floor: i128,
        wanted: Wanted,
        limits: &Limits,
    ) -> Result<Ranking<LocalLink>, Stop> {
        let Self { tree, gains, balance, bounds, .. } = self;
        let sieve = Sieve { tree, bounds, gains, floor };
        let hypergraph = build::of_tree(tree, &balance.loads, &sieve, limits)?;
        let mut measure = Gains::new(&hypergraph, gains).with_floor(&hypergraph, floor);
        if wanted == Wanted::Best {
            measure = measure.thinned(balance.width());
        }
        let lists = Lists::new(hypergraph, measure, Some(balance.gap), limits)?;
        self.steps = STEPS_PER_PAIR * (lists.hypergraph.arcs.items().len() + lists.tried);
        self.threshold.record(self.steps as u64, floor - self.bottom);
        self.ceiling = (floor > self.bottom).then_some(floor - 1);
        Ok(Ranking::new(lists))
    }
}

/// The bonds of one round after another, from the best down.
pub(crate) struct ByTable {
    rounds: Rounds,
    /// What is left of the last round, without the bonds of earlier ones.
    round: Option<Peekable<Ranking<LocalLink>>>,
}

impl ByTable {
    pub(crate) fn new(tree: JoinTree, instance: &Instance, limits: &Limits) -> Result<Self, Stop> {
        Ok(Self { rounds: Rounds::new(tree, instance, limits)?, round: None })
    }

    /// The next bond, unless it gains less than `floor`. `meter` only counts.
    pub(crate) fn next(
        &mut self,
        floor: Option<i128>,
        limits: &Limits,
        meter: &mut Meter,
    ) -> Result<Option<Cut>, Stop> {
        meter.spend(STEPS_PER_PAIR * self.rounds.gains.len());
        loop {
            let ceiling = self.rounds.ceiling();
            if let Some(round) = &mut self.round
                && round.peek().is_some_and(|&(gain, _)| Some(gain) > ceiling)
            {
                return Ok(round.next_if(|&(gain, _)| Some(gain) >= floor));
            }
            let Some(next) = self.rounds.next_floor().filter(|_| floor <= ceiling) else {
                return Ok(None);
            };
            self.round = None;
            let ranking =
                self.rounds.round(next.max(floor.unwrap_or(next)), Wanted::All, limits)?;
            meter.spend(self.rounds.steps);
            let round = self.round.insert(ranking.peekable());
            while round.next_if(|&(gain, _)| Some(gain) > ceiling).is_some() {}
        }
    }
}
