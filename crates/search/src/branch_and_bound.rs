//! Best-first branch and bound on the parts in which vertices may lie, for any relaxation.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::ops::ControlFlow::{self, Break, Continue};

use bondlp_basics::{IdVec, Meter, define_id};
use bondlp_decomposition::LocalVertex;
use itertools::Itertools;

use crate::parameters::limits::KEPT_PER_BRANCH;
use crate::state::State;

/// A vertex, and the parts to which it is confined, as bits.
pub type Decision = (LocalVertex, u64);

/// Lists of decisions that cover all splits between them.
pub type Branching = Vec<Vec<Decision>>;

define_id!(BranchId);

/// The splits that agree with some decisions, beside those of the branches above.
#[derive(Default)]
pub struct Branch<Hint> {
    /// None of those splits loses less, in the relaxation's own measure.
    pub loss: i128,
    /// Its own decisions.
    pub decisions: Vec<Decision>,
    /// Where its relaxation starts from.
    pub hint: Hint,
}

/// A bound on the splits that agree with some decisions.
pub trait Relaxation {
    /// What a branch hands to its children.
    type Hint: Copy + Default;

    /// The most that a split of this loss gains. `None` if no such split is of interest.
    fn gain_at(&self, loss: i128, state: &State<'_>) -> Option<i128>;

    /// Offers the splits that it comes upon, and gives the children that may have a better one.
    fn expand(
        &mut self,
        decisions: &[Decision],
        hint: Self::Hint,
        state: &mut State<'_>,
        meter: &mut Meter,
    ) -> Vec<Branch<Self::Hint>>;

    /// The best gain among the branches that it has closed by a split which may not meet all that is asked.
    fn relaxed_best(&self) -> Option<i128> {
        None
    }
}

/// A search that goes on where it stopped.
pub struct Tree<Hint> {
    /// Each with its parent.
    branches: IdVec<BranchId, (Option<BranchId>, Branch<Hint>)>,
    /// By their loss, and then the newest first.
    open: BinaryHeap<(Reverse<i128>, BranchId)>,
}

impl<Hint: Default> Default for Tree<Hint> {
    fn default() -> Self {
        let mut branches = IdVec::default();
        let root = branches.push((None, Branch::default()));
        Self { branches, open: [(Reverse(0), root)].into() }
    }
}

impl<Hint: Copy> Tree<Hint> {
    /// The least loss of a branch that is still open.
    pub fn least_loss(&self) -> Option<i128> {
        self.open.peek().map(|&(Reverse(loss), _)| loss)
    }

    /// Improves the answer and the bound, for as long as `meter` lasts.
    pub fn explore(
        &mut self,
        relaxation: &mut impl Relaxation<Hint = Hint>,
        state: &mut State<'_>,
        meter: &mut Meter,
    ) -> ControlFlow<()> {
        while let Some(&(Reverse(loss), id)) = self.open.peek()
            && let Some(ceiling) = relaxation.gain_at(loss, state)
        {
            state.limit(Some(ceiling));
            if self.branches.len() > state.limits.room() / KEPT_PER_BRANCH || state.is_done() {
                return Break(());
            }
            let lineage = std::iter::successors(Some(id), |&id| self.branches[id].0);
            let decisions =
                lineage.flat_map(|id| &self.branches[id].1.decisions).copied().collect_vec();
            // A branch is finished once it is begun, unless the time is up.
            let (mut own, hint) = (meter.with_steps(u64::MAX), self.branches[id].1.hint);
            let children =
                meter.spend(0).then(|| relaxation.expand(&decisions, hint, state, &mut own));
            meter.spend(own.spent() as usize);
            let Some(children) = children.filter(|_| own.spend(0)) else { return Continue(()) };
            self.open.pop();
            for child in children {
                self.open
                    .push((Reverse(child.loss.max(loss)), self.branches.push((Some(id), child))));
            }
        }
        state.limit(relaxation.relaxed_best().filter(|&gain| Some(gain) >= state.gain()));
        Break(())
    }
}

/// The children of the branching that leaves the least work: the fewer they are and the more they
/// lose, the less. `relax` gives a child unless it is of no interest.
pub fn strong_branching<Hint>(
    branchings: Vec<Branching>,
    parent_loss: i128,
    mut relax: impl FnMut(Vec<Decision>) -> Option<Branch<Hint>>,
) -> Vec<Branch<Hint>> {
    let (least, mut chosen) = ((parent_loss as f64 * 1e-4).max(1e-3), None::<(f64, Vec<_>)>);
    for branching in branchings {
        let children = branching.into_iter().filter_map(&mut relax).collect_vec();
        if children.len() <= 1 {
            return children;
        }
        let score =
            children.iter().map(|it| 1.0 / (least + (it.loss - parent_loss).max(0) as f64)).sum();
        if chosen.as_ref().is_none_or(|&(best, _)| score < best) {
            chosen = Some((score, children));
        }
    }
    chosen.map(|(_, children)| children).unwrap_or_default()
}
