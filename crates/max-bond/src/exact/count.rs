//! The number of bonds, over the decomposition and with no stored table.

use bondlp_basics::{Id, available_threads};
use bondlp_bond_tables::{JoinId, JoinTree, Meeting, Recurrence, SplitId, Sweep, Work};
use bondlp_decomposition::{Decomposition, Skeleton};
use bondlp_graph::{LinkId, Problem};

use super::error::CountError;
use super::fold::{Fold, fold};
use super::number::Count;
use super::tally::{Tally, either};
use bondlp_search::{Limits, Stop};

/// The bonds that lie in blocks, of a problem without a balance.
pub(crate) fn in_blocks(problem: &Problem, limits: &Limits) -> Result<Option<Count>, CountError> {
    let mut all = None;
    fold(problem, &Decomposition::of(problem), &Counting(limits), limits, |count| {
        all = either(all.take(), Some(count));
    })?;
    Ok(all)
}

struct Counting<'a>(&'a Limits);

impl Fold for Counting<'_> {
    type Ways = Count;

    fn nothing(&self) -> Count {
        Count::ONE
    }

    fn link(&self, _: LinkId) -> Count {
        Count::ONE
    }

    fn along(
        &self,
        _: &Skeleton<'_>,
        tree: &JoinTree,
        links: &[Count],
    ) -> Result<Option<Count>, Stop> {
        let goes_on = &|work: Work| self.0.check(work.open_states, work.tried).is_ok();
        let sweep = Sweep { recurrence: &WaysToCut(links), threads: available_threads(), goes_on };
        sweep.value(tree).map_err(|_| self.0.reason())
    }
}

/// Of each link of a skeleton.
struct WaysToCut<'a>(&'a [Count]);

impl Recurrence for WaysToCut<'_> {
    type Value = Count;
    type Step = Count;

    fn unit(&self) -> Count {
        Count::ONE
    }

    #[inline]
    fn step(&self, _: JoinId, _: SplitId, meeting: Meeting<'_>) -> Option<Count> {
        Some(meeting.cut_links().map(|link| &self.0[link.index()]).fold(Count::ONE, Count::and))
    }

    #[inline]
    fn way(&self, step: &Count, [first, second]: [&Count; 2]) -> Option<Count> {
        Some(first.clone().and(second).and(step))
    }

    #[inline]
    fn merge(&self, held: &mut Count, way: Count) {
        *held = std::mem::replace(held, Count::ONE).or(way);
    }
}
