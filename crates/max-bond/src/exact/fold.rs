//! All bonds of a problem's blocks that meet its demands, through any [`Tally`].
//!
//! Going up each tree, a skeleton's bonds that cut the link to its parent become the ways to cut
//! that link there. Its other bonds are bonds of the graph.

use std::cmp::Ordering;

use bondlp_basics::{Id, IdVec};
use bondlp_bond_tables::JoinTree;
use bondlp_decomposition::{
    Decomposition, Shape, Skeleton, SkeletonId, SkeletonKind, Source, TreeEdgeId,
};
use bondlp_graph::{Demand, LinkId, Problem};

use super::error::CountError;
use super::tally::{self, Tally};
use crate::demands;
use bondlp_search::{Limits, Stop};

/// What is to be found out about the bonds.
pub(crate) trait Fold {
    type Ways: Tally;

    /// The one way to cut nothing.
    fn nothing(&self) -> Self::Ways;

    /// The one way to cut a real link.
    fn link(&self, link: LinkId) -> Self::Ways;

    /// The bonds along a join tree, given the ways to cut each link that they may cut.
    fn along(
        &self,
        skeleton: &Skeleton<'_>,
        tree: &JoinTree,
        links: &[Self::Ways],
    ) -> Result<Option<Self::Ways>, Stop>;
}

/// The ways that cut the most links that must be cut. No others are part of a bond that cuts all.
#[derive(Clone)]
struct Demanded<T> {
    met: u32,
    ways: Option<T>,
}

impl<T: Tally> Tally for Demanded<T> {
    #[inline]
    fn or(self, other: Self) -> Self {
        let rank = |of: &Self| of.ways.as_ref().map(|_| of.met);
        match rank(&self).cmp(&rank(&other)) {
            Ordering::Less => other,
            Ordering::Equal => Self { met: self.met, ways: tally::either(self.ways, other.ways) },
            Ordering::Greater => self,
        }
    }

    #[inline]
    fn and(self, other: &Self) -> Self {
        let ways = self.ways.zip(other.ways.as_ref()).map(|(a, b)| a.and(b));
        Self { met: self.met + other.met, ways }
    }
}

/// Reports the bonds, skeleton by skeleton.
pub(crate) fn fold<F: Fold>(
    problem: &Problem,
    decomposition: &Decomposition,
    fold: &F,
    limits: &Limits,
    mut report: impl FnMut(F::Ways),
) -> Result<(), CountError> {
    let uncut = || Demanded { met: 0, ways: None };
    let mut below = IdVec::<TreeEdgeId, _>::filled(decomposition.tree_edge_count(), uncut());
    let (all_demands, mut links) = (demands::full_score(problem), Vec::new());
    for skeleton in decomposition.bottom_up() {
        links.clear();
        links.extend(skeleton.links.iter().map(|link| match link.source {
            Source::Real(link) => Demanded {
                met: demands::has(problem, link, Demand::Separate).into(),
                ways: (!demands::has(problem, link, Demand::Together)).then(|| fold.link(link)),
            },
            Source::Virtual(tree_edge) => std::mem::replace(&mut below[tree_edge], uncut()),
        }));
        let met: u32 = links.iter().map(|link| link.met).sum();
        if let Some((parent, position)) = skeleton.parent.zip(skeleton.parent_position()) {
            links[position] = Demanded { met: 1, ways: Some(fold.nothing()) };
            below[parent] = Demanded { met, ways: bonds(&skeleton, &links, fold, limits)? };
            links[position] = uncut();
        }
        if i64::from(met) == all_demands {
            bonds(&skeleton, &links, fold, limits)?.into_iter().for_each(&mut report);
        }
    }
    Ok(())
}

/// The bonds of a skeleton that cut all links that must be cut.
fn bonds<F: Fold>(
    skeleton: &Skeleton<'_>,
    links: &[Demanded<F::Ways>],
    fold: &F,
    limits: &Limits,
) -> Result<Option<F::Ways>, CountError> {
    if skeleton.kind != SkeletonKind::RigidWithMinor {
        let all: u32 = links.iter().map(|link| link.met).sum();
        return Ok(super::skeleton::tally(skeleton, links)
            .filter(|ways| ways.met == all)
            .and_then(|w| w.ways));
    }
    let mut shape = skeleton.shape();
    for (link, known) in shape.links.values_mut().iter_mut().zip(links) {
        link.demand = match (known.met > 0, known.ways.is_some()) {
            (true, false) => return Ok(None),
            (true, true) => Some(Demand::Separate),
            (false, false) => Some(Demand::Together),
            (false, true) => None,
        };
    }
    let tree = plan(skeleton.id, &shape, limits)?;
    let ways = links.iter().map(|link| link.ways.clone().unwrap_or_else(|| fold.nothing()));
    (fold.along(skeleton, &tree, &ways.collect::<Vec<_>>()))
        .map_err(|stop| CountError::new(stop, Some(skeleton.id), limits))
}

/// A join tree for a sweep that may take until the deadline.
pub(crate) fn plan(id: SkeletonId, shape: &Shape, limits: &Limits) -> Result<JoinTree, CountError> {
    /// About a second of annealing, which only the widest skeletons get.
    const MAX_ROTATIONS: f64 = 8e6;
    let stopped = |stop| CountError::new(stop, Some(id), limits);
    limits.check(1, 0).map_err(stopped)?;
    let tree = JoinTree::cheapest(shape, f64::INFINITY, MAX_ROTATIONS, &limits.for_tables);
    limits.check(1, 0).map_err(stopped)?;
    let tree = tree.ok_or(CountError::NoJoinTree { skeleton: id.number() })?;
    if tree.work() > limits.max_tried() { Err(stopped(Stop::Time)) } else { Ok(tree) }
}
