//! Splits into several connected parts. A [`Partition`] exists only once it has been checked
//! against the definition.

mod obstacle;
mod problem;
mod review;
mod shortfall;
mod widening;

use bondlp_basics::{Decimal, ErrorKind, Groups, Id, IdVec, Total};
use itertools::Itertools;

use crate::{Demand, LinkId, UnmetCondition, VertexId};
pub use obstacle::NoPartition;
pub use problem::PartitionProblem;
pub use review::{PartReview, PlanFlaw, Review};
pub use shortfall::Shortfall;
pub use widening::Widening;

/// Connected parts that meet the demands, groups, balance and conditions of a [`PartitionProblem`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Partition {
    links: Vec<LinkId>,
    parts: Vec<Vec<VertexId>>,
    weight: Total,
    part_weights: Vec<Decimal>,
    moved: Option<Decimal>,
}

/// Why a set of links is no [`Partition`].
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum NotAPartition {
    /// A link id from some other graph.
    #[error("the graph has no link x{}", .0.number())]
    UnknownLink(LinkId),
    /// A link is cut though its ends are in one part, or is a non-edge across and is not cut.
    #[error("x{} does not agree with the parts of its two ends", .0.number())]
    WrongLink(LinkId),
    /// It leaves too many or too few connected parts.
    #[error("it leaves {found} connected parts, not {wanted}")]
    #[non_exhaustive]
    PartCount {
        /// The parts that it leaves.
        found: usize,
        /// The parts that were asked for.
        wanted: usize,
    },
    /// A demand is not met.
    #[error("it does not meet the demand on x{}", .0.number())]
    UnmetDemand(LinkId, Demand),
    /// A group is split, or two groups share a part.
    #[error("it does not give each group a part of its own")]
    UnmetGroups,
    /// A part has this weight, which the balance rules out.
    #[error("one of its parts weighs {0}, which is out of balance")]
    Unbalanced(Decimal),
    /// A condition is not met.
    #[error(transparent)]
    UnmetCondition(UnmetCondition),
}

impl NotAPartition {
    /// Always [`ErrorKind::CheckFailed`].
    pub fn kind(&self) -> ErrorKind {
        ErrorKind::CheckFailed
    }
}

impl Partition {
    /// Checks that `links`, in any order, are exactly the edges and non-edges between the parts of
    /// a partition. Takes near-linear time. Where the parts differ, it finds which is which, so that
    /// all meet their ranges and the least weight leaves the plan.
    ///
    /// # Errors
    /// The first reason found why they are not.
    pub fn from_links(
        problem: &PartitionProblem,
        mut links: Vec<LinkId>,
    ) -> Result<Self, NotAPartition> {
        let (plain, graph) = (problem.links(), problem.graph());
        links.sort_unstable();
        links.dedup();
        if let Some(&last) = links.last().filter(|last| last.index() >= graph.link_count()) {
            return Err(NotAPartition::UnknownLink(last));
        }
        let mut is_cut = IdVec::filled(graph.link_count(), false);
        links.iter().for_each(|&link| is_cut[link] = true);
        let first_of = graph.parts(|edge| !is_cut[edge]).into_representatives();
        let kept = graph.vertices().filter(|&vertex| !plain.is_left_out(vertex));
        let found = kept.clone().filter(|&vertex| first_of[vertex] == vertex).count();
        if found != problem.parts() {
            return Err(NotAPartition::PartCount { found, wanted: problem.parts() });
        }
        let crosses = |link| {
            let [u, v] = graph.ends(link);
            first_of[u] != first_of[v] && !plain.is_left_out(u)
        };
        if let Some(link) = graph.links().find(|&link| crosses(link) != is_cut[link]) {
            return Err(NotAPartition::WrongLink(link));
        }
        if let Some((link, demand)) = plain.unmet_demand(&links) {
            return Err(NotAPartition::UnmetDemand(link, demand));
        }
        let home =
            |group: &Vec<VertexId>| group.iter().map(|&v| first_of[v]).all_equal_value().ok();
        let homes: Option<Vec<VertexId>> = problem.groups().iter().map(home).collect();
        let homes = homes.filter(|homes| homes.iter().all_unique());
        let homes = homes.ok_or(NotAPartition::UnmetGroups)?;

        let members = Groups::collect(graph.vertex_count(), kept.clone().map(|v| (first_of[v], v)));
        let firsts = homes.into_iter().chain(kept.filter(|&v| first_of[v] == v)).unique();
        let mut pieces = firsts.map(|first| members[first].to_vec()).collect_vec();
        let (conditions, loads) = (problem.conditions(), problem.loads());
        let placed = conditions.place(&pieces, problem.groups().len());
        let (order, moved) = placed.map_err(|unmet| match unmet {
            UnmetCondition::Weight(weight) if conditions.weights().is_uniform() => {
                NotAPartition::Unbalanced(weight)
            }
            unmet => NotAPartition::UnmetCondition(unmet),
        })?;
        let parts = order.into_iter().map(|piece| std::mem::take(&mut pieces[piece])).collect_vec();
        let weight = links.iter().map(|&link| graph.weight(link)).sum();
        let weigh = |part: &Vec<VertexId>| loads.as_weight(loads.sum(part.iter().copied()));
        let part_weights = parts.iter().map(weigh).collect();
        Ok(Self { links, parts, weight, part_weights, moved })
    }

    /// The edges and non-edges between its parts, in rising order.
    pub fn links(&self) -> &[LinkId] {
        &self.links
    }

    /// The vertices of each part, in rising order. Parts with a group come first, in the groups'
    /// order. The others follow as the plan or the ranges have them, or else by their first vertices.
    pub fn parts(&self) -> &[Vec<VertexId>] {
        &self.parts
    }

    /// The sum of its links' weights, exact up to 38 digits.
    pub fn weight(&self) -> Decimal {
        self.weight.truncated()
    }

    /// The sum of its links' weights, with all its digits.
    pub fn exact_weight(&self) -> &Total {
        &self.weight
    }

    /// The exact weight of each of its [`parts`](Self::parts).
    pub fn part_weights(&self) -> &[Decimal] {
        &self.part_weights
    }

    /// With a plan, the vertex weight that has left its part of it.
    pub fn moved(&self) -> Option<Decimal> {
        self.moved
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Balance, Graph, Options, brute_force};

    #[test]
    fn just_the_sets_that_brute_force_lists_pass_the_check() {
        let mut rng = fastrand::Rng::with_seed(1);
        let (mut passed, mut reasons) = (0, std::collections::HashSet::new());
        for _ in 0..600 {
            let n = rng.usize(3..=6);
            let graph = Graph::from_pairs(n, (0..7).map(|_| [rng.usize(..n), rng.usize(..n)]));
            let mut vertices = graph.vertices().collect_vec();
            rng.shuffle(&mut vertices);
            let options = Options {
                largest_component: rng.bool(),
                groups: vertices
                    .chunks(rng.usize(1..3))
                    .take(rng.usize(..3))
                    .map(Vec::from)
                    .collect(),
                demands: Vec::from_iter(
                    rng.bool().then(|| ([vertices[0], vertices[2]], Demand::Separate)),
                ),
                vertex_weights: Some((0..n).map(|_| rng.i32(-1..5).into()).collect()),
                balance: rng.bool().then(|| Balance::Within(Decimal::new(rng.i128(0..10), -1))),
                ..Options::default()
            };
            let Ok(problem) = PartitionProblem::new(graph, rng.usize(2..=4), &options) else {
                continue;
            };
            let check = |links: &Vec<LinkId>| Partition::from_links(&problem, links.clone());
            let subsets = problem.graph().links().powerset().collect_vec();
            reasons.extend(
                subsets.iter().filter_map(|s| check(s).err()).map(|e| std::mem::discriminant(&e)),
            );
            let accepted = subsets.into_iter().filter(|s| check(s).is_ok()).sorted().collect_vec();
            assert_eq!(Some(&accepted), brute_force::partitions(&problem).as_ref());
            assert!(accepted.is_empty() || problem.obstacle().is_none(), "{problem:?}");
            passed += accepted.len();
            let unknown = LinkId::new(problem.graph().link_count());
            assert_eq!(check(&vec![unknown]), Err(NotAPartition::UnknownLink(unknown)));
        }
        assert!(passed > 500 && reasons.len() == 5, "{passed} {reasons:?}");
    }
}
