//! A bond, which exists only once it has been checked against the definition.

use bondlp_basics::{Decimal, ErrorKind, Id, IdVec, Total};

use crate::{Demand, Graph, LinkId, Problem, Scope, UnmetCondition, VertexId};

/// A bond of a [`Problem`] that meets its demands, groups, balance and conditions, or the empty cut
/// if that is allowed.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Bond {
    links: Vec<LinkId>,
    side: Vec<VertexId>,
    weight: Total,
    side_weights: [Decimal; 2],
    /// Whether `side` is the first of the groups, the ranges and the names.
    is_side_first: bool,
    moved: Option<Decimal>,
}

/// Why a set of links is no [`Bond`].
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum NotABond {
    /// A link id from some other graph.
    #[error("the graph has no link x{}", .0.number())]
    UnknownLink(LinkId),
    /// Nothing is cut.
    #[error("it cuts nothing, and the empty cut does not count")]
    Empty,
    /// A link is cut though its ends are on one side, or is a non-edge across and is not cut.
    #[error("x{} does not agree with the sides of its two ends", .0.number())]
    WrongLink(LinkId),
    /// A side is not connected.
    #[error("it leaves {0} connected parts, not two")]
    TooManyParts(usize),
    /// A demand is not met.
    #[error("it does not meet the demand on x{}", .0.number())]
    UnmetDemand(LinkId, Demand),
    /// A group is split, or two groups share a side.
    #[error("it does not give each group a side of its own")]
    UnmetGroups,
    /// The sides have these weights, which the balance rules out.
    #[error("its sides weigh {} and {}, which is out of balance", .0[0], .0[1])]
    Unbalanced([Decimal; 2]),
    /// It cuts a link outside the largest component, which alone is kept.
    #[error("it cuts x{}, which lies outside the largest component", .0.number())]
    LeftOut(LinkId),
    /// A condition is not met.
    #[error(transparent)]
    UnmetCondition(#[from] UnmetCondition),
}

impl NotABond {
    /// Always [`ErrorKind::CheckFailed`].
    pub fn kind(&self) -> ErrorKind {
        ErrorKind::CheckFailed
    }
}

impl Bond {
    /// Checks that `links`, in any order, are exactly the edges and non-edges across a bond.
    /// Takes near-linear time.
    ///
    /// # Errors
    /// The first reason found why they are not.
    pub fn from_links(problem: &Problem, mut links: Vec<LinkId>) -> Result<Self, NotABond> {
        let graph = problem.graph();
        links.sort_unstable();
        links.dedup();
        if let Some(&last) = links.last().filter(|last| last.index() >= graph.link_count()) {
            return Err(NotABond::UnknownLink(last));
        }
        if let Some(&link) = links.iter().find(|&&link| problem.is_left_out(graph.ends(link)[0])) {
            return Err(NotABond::LeftOut(link));
        }
        let parts_components =
            matches!(problem.scope(), Scope::TwoComponents(cut) if *cut == links);
        let empty_cut = || Self::with_side(problem, Vec::new(), Vec::new(), None);
        if links.is_empty() && !parts_components {
            return if problem.with_empty() { empty_cut() } else { Err(NotABond::Empty) };
        }
        // A bond that parts two components may have no link, and is then the empty cut as well.
        let may_be_empty = links.is_empty() && problem.with_empty();
        let [side, rest] = sides(problem, &links)?;
        match Self::with_side(problem, links, side, Some(&rest)) {
            Err(_) if may_be_empty => empty_cut(),
            checked => checked,
        }
    }

    /// Checks what is asked beyond connection. `side` is sorted, and the other side is `rest`, or
    /// else all other vertices.
    pub(crate) fn with_side(
        problem: &Problem,
        links: Vec<LinkId>,
        side: Vec<VertexId>,
        rest: Option<&[VertexId]>,
    ) -> Result<Self, NotABond> {
        let graph = problem.graph();
        if let Some((link, demand)) = problem.unmet_demand(&links) {
            return Err(NotABond::UnmetDemand(link, demand));
        }
        if !problem.keeps_groups(|vertex| side.binary_search(&vertex).is_ok()) {
            return Err(NotABond::UnmetGroups);
        }
        let side_weights = match problem.loads() {
            Some(loads) => {
                let own = loads.sum(side.iter().copied());
                let other = rest.map_or(loads.total - own, |rest| loads.sum(rest.iter().copied()));
                let weights = [own, other].map(|load| loads.as_weight(load));
                let fits = |load| loads.first_side.is_none_or(|[a, b]| (a..=b).contains(&load));
                let is_balanced = match problem.groups().first() {
                    Some(first) if side.binary_search(&first[0]).is_ok() => fits(own),
                    Some(_) => fits(other),
                    None => fits(own) || fits(other),
                };
                if !is_balanced {
                    return Err(NotABond::Unbalanced(weights));
                }
                weights
            }
            None => {
                let others = graph.vertex_count() - problem.left_out().len() - side.len();
                [side.len(), rest.map_or(others, <[_]>::len)].map(|count| (count as i64).into())
            }
        };
        let weight = links.iter().map(|&link| graph.weight(link)).sum();
        let is_side_first = problem.first_member().is_some_and(|v| side.binary_search(&v).is_ok());
        let mut bond = Self { links, side, weight, side_weights, is_side_first, moved: None };
        if let Some(conditions) = problem.conditions() {
            let mut pieces = [bond.other_side(problem), bond.side.clone()];
            pieces.rotate_left(is_side_first.into());
            let (order, moved) = conditions.place(&pieces, problem.groups().len())?;
            (bond.is_side_first, bond.moved) = (is_side_first == (order[0] == 0), moved);
        }
        Ok(bond)
    }

    /// The same bond, with its weight under other weights than its problem's.
    #[doc(hidden)]
    #[must_use]
    pub fn weighed_by(self, weight: impl Fn(LinkId) -> Decimal) -> Self {
        Self { weight: self.links.iter().copied().map(weight).sum(), ..self }
    }

    /// The edges and non-edges that it cuts, in rising order.
    pub fn links(&self) -> &[LinkId] {
        &self.links
    }

    /// The vertices of the smaller side, in rising order; of two equal sides, the one without the
    /// first vertex. Empty for the empty cut.
    pub fn side(&self) -> &[VertexId] {
        &self.side
    }

    /// The vertices of the other side, in rising order. In a graph that is taken per component,
    /// those of the bond's own component. Takes near-linear time.
    pub fn other_side(&self, problem: &Problem) -> Vec<VertexId> {
        let components = self.side.first().filter(|_| problem.per_component());
        let components = components.map(|&first| (first, problem.components()));
        let is_other = |&vertex: &VertexId| {
            self.side.binary_search(&vertex).is_err()
                && !problem.is_left_out(vertex)
                && components.as_ref().is_none_or(|(first, of)| of[vertex] == of[*first])
        };
        problem.graph().vertices().filter(is_other).collect()
    }

    /// The sum of its links' weights, exact up to 38 digits.
    pub fn weight(&self) -> Decimal {
        self.weight.truncated()
    }

    /// The sum of its links' weights, with all its digits.
    pub fn exact_weight(&self) -> &Total {
        &self.weight
    }

    /// The exact weights of [`side`](Self::side) and of the other side.
    pub fn side_weights(&self) -> [Decimal; 2] {
        self.side_weights
    }

    /// The names of [`side`](Self::side) and of the other side, from the plan or the groups.
    pub fn side_names<'a>(&self, problem: &'a Problem) -> [Option<&'a str>; 2] {
        [!self.is_side_first, self.is_side_first].map(|side| problem.side_name(side.into()))
    }

    /// Whether [`side`](Self::side) is the first one, as the groups, the plan and the ranges count.
    #[doc(hidden)]
    pub fn is_side_first(&self) -> bool {
        self.is_side_first
    }

    /// With a plan, the vertex weight that has left its side of it.
    pub fn moved(&self) -> Option<Decimal> {
        self.moved
    }
}

/// The smaller side, and the other.
fn sides(problem: &Problem, links: &[LinkId]) -> Result<[Vec<VertexId>; 2], NotABond> {
    let graph = problem.graph();
    let mut is_cut = IdVec::filled(graph.link_count(), false);
    for &link in links {
        is_cut[link] = true;
    }
    let parts = graph.parts(|edge| !is_cut[edge]);
    let bystanders = if problem.per_component() { problem.component_count() - 1 } else { 0 };
    let part_count = parts.set_count() - bystanders;
    if part_count > 2 {
        return Err(NotABond::TooManyParts(part_count));
    }
    let part = parts.into_representatives();
    let crosses =
        |link: LinkId| graph.ends(link).map(|end| part[end]).windows(2).any(|p| p[0] != p[1]);
    let non_edges = graph.links().skip(graph.edge_count());
    let mut doubtful = links.iter().copied().chain(non_edges);
    if let Some(link) = doubtful.find(|&link| crosses(link) != is_cut[link]) {
        return Err(NotABond::WrongLink(link));
    }
    let members = |root| graph.vertices().filter(|&vertex| part[vertex] == root).collect();
    let [first, second]: [Vec<VertexId>; 2] = two_parts(graph, &part, links).map(members);
    Ok(if first.len() < second.len() { [first, second] } else { [second, first] })
}

/// The first vertices of the two sides, in rising order.
fn two_parts(graph: &Graph, part: &IdVec<VertexId, VertexId>, links: &[LinkId]) -> [VertexId; 2] {
    let first = VertexId::new(0);
    let [a, b] = match links.first() {
        Some(&link) => graph.ends(link).map(|end| part[end]),
        None => [first, part.values().iter().copied().max().unwrap_or(first)],
    };
    [a.min(b), a.max(b)]
}
