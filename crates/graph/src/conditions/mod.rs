//! What is asked of the parts beside their connection, in whole numbers.
//!
//! A balance, a range for one part and a [`Requirement`] all say that the sum of some weights over
//! the vertices of a part lies in a range. The limit on moved weight is a sum over all parts:
//!
//! ```text
//! least_qp  <=  sum of w_qv over v in part p  <=  most_qp        for each quantity q and part p
//! sum of |w_v| over v outside its part of the plan  <=  limit
//! ```

mod assignment;
mod placement;
mod plan;

use bondlp_basics::{Decimal, IdVec};
use itertools::Itertools;

use crate::{Amount, Balance, BalanceError, Loads, Options, Problem, ProblemError, VertexId};
pub use placement::UnmetCondition;
pub use plan::{Plan, PlanError};

/// A further quantity, of which each side or part must hold a certain amount.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Requirement {
    name: String,
    weights: Vec<Decimal>,
    share: Option<Decimal>,
    ends: [Option<Amount>; 2],
}

impl Requirement {
    /// In each part, the `weights` of the vertices add up to a range that includes its `ends`.
    /// `None` sets no limit.
    pub fn between(name: &str, weights: Vec<Decimal>, ends: [Option<Amount>; 2]) -> Self {
        Self { name: name.to_owned(), weights, share: None, ends }
    }

    /// They add up to an equal share of their total, give or take `share` of that: 0.05 for 5%.
    pub fn within(name: &str, weights: Vec<Decimal>, share: Decimal) -> Self {
        Self { name: name.to_owned(), weights, share: Some(share), ends: [None; 2] }
    }

    fn quantity(&self, links: &Problem, parts: usize) -> Result<Quantity, BalanceError> {
        let loads =
            Loads::new(links.graph().vertex_count(), Some(&self.weights), links.left_out())?;
        let equal = loads.part_range(self.share.map(Balance::Within), parts)?;
        let ranges = vec![intersection(equal, loads.range(self.ends)?)];
        Ok(Quantity { name: Some(self.name.clone()), loads, ranges })
    }
}

/// A weight for each vertex, and a range of its sum for each part.
#[doc(hidden)]
#[derive(Clone, Debug)]
pub struct Quantity {
    /// `None` for the vertex weights.
    pub name: Option<String>,
    pub loads: Loads,
    /// One for each part, or one for all.
    ranges: Vec<[i128; 2]>,
}

impl Quantity {
    /// The least and the most for a part. Without a limit it holds every sum; it may be empty.
    pub fn range(&self, part: usize) -> [i128; 2] {
        self.ranges[if self.is_uniform() { 0 } else { part }]
    }

    /// Whether all parts have the same range.
    pub fn is_uniform(&self) -> bool {
        self.ranges.len() == 1
    }

    /// The narrowest range that holds every part's.
    pub fn hull(&self) -> [i128; 2] {
        self.ranges.iter().fold(self.ranges[0], |[a, b], &[c, d]| [a.min(c), b.max(d)])
    }

    /// Whether some part's range rules out some set of vertices.
    pub fn is_binding(&self) -> bool {
        self.ranges != [self.loads.clamped(None, None)]
    }

    /// How far a sum lies above a part's range, or if negative below it.
    pub fn excess(&self, part: usize, sum: i128) -> i128 {
        let [least, most] = self.range(part);
        if sum < least { sum - least } else { (sum - most).max(0) }
    }

    /// Of two parts, the range of the first for which both meet theirs.
    pub fn first_of_two(&self) -> [i128; 2] {
        intersection(self.range(0), self.loads.mirrored(self.range(1)))
    }

    /// `ranges` has one for each part, or one for all.
    pub(crate) fn set_ranges(&mut self, ranges: impl IntoIterator<Item = [i128; 2]>) {
        let clamped =
            |[low, high]: [i128; 2]| self.loads.clamped(Some(low.into()), Some(high.into()));
        self.ranges = ranges.into_iter().map(clamped).collect();
        if self.ranges.iter().all_equal() {
            self.ranges.truncate(1);
        }
    }
}

/// The sums that a problem limits. Group j lies in part j, and the plan's parts are numbered to match.
#[doc(hidden)]
#[derive(Clone, Debug)]
pub struct Conditions {
    /// The vertex weights, and then each requirement.
    pub quantities: Vec<Quantity>,
    /// Each vertex's part in the plan; `None` for one that is left out.
    pub plan: Option<IdVec<VertexId, Option<usize>>>,
    /// The most that [`moved`](Self::moved) may be. There is then a plan.
    pub max_moved: Option<i128>,
}

impl Conditions {
    /// Also gives the names of the first parts. `links` has the graph, and `groups` are checked.
    pub(crate) fn new(
        links: &Problem,
        parts: usize,
        groups: &[Vec<VertexId>],
        options: &Options,
    ) -> Result<(Self, Vec<String>), ProblemError> {
        let weights = options.vertex_weights.as_deref();
        let loads = Loads::new(links.graph().vertex_count(), weights, links.left_out())?;
        let balance = loads.part_range(options.balance, parts)?;
        let own: Vec<_> =
            options.part_weights.iter().map(|&ends| loads.range(ends)).try_collect()?;
        let max_moved = match options.max_moved {
            Some(_) if options.plan.is_none() => return Err(PlanError::NoPlan.into()),
            limit => limit.map(|limit| loads.of_size(limit)),
        };
        if max_moved.is_some_and(|limit| limit < 0) {
            return Err(PlanError::NegativeLimit.into());
        }
        let mut first = Quantity { name: None, loads, ranges: vec![balance] };
        match own.len() {
            0 => {}
            ranges if ranges != parts => return Err(ProblemError::RangeCount { ranges, parts }),
            _ => first.set_ranges(own.into_iter().map(|own| intersection(own, balance))),
        }
        let mut quantities = vec![first];
        for requirement in &options.requirements {
            let named = |why| ProblemError::Requirement { name: requirement.name.clone(), why };
            quantities.push(requirement.quantity(links, parts).map_err(named)?);
        }
        let group_names = options.names_of_groups();
        let (plan, names) = match &options.plan {
            Some(plan) => {
                let (labels, names) = plan.labels(links, parts, groups, group_names)?;
                (Some(labels), names)
            }
            None => (None, group_names.to_vec()),
        };
        Ok((Self { quantities, plan, max_moved }, names))
    }

    /// Those of a bond with no more than a balance.
    pub(crate) fn of_balance(loads: Loads, has_groups: bool) -> Self {
        let (all, first_side) = (loads.clamped(None, None), loads.first_side);
        let quantities = vec![Quantity { name: None, loads, ranges: vec![all] }];
        let mut conditions = Self { quantities, plan: None, max_moved: None };
        conditions.restrict_first_side(first_side.unwrap_or(all), has_groups);
        conditions
    }

    /// Gives one of two parts the range of the first side: that of the first group, or else the one
    /// that is nearer to it in the plan.
    pub(crate) fn restrict_first_side(&mut self, range: [i128; 2], has_groups: bool) {
        let weights = &mut self.quantities[0];
        let distance = |part| {
            let members =
                self.plan.iter().flat_map(IdVec::iter).filter(|(_, of)| **of == Some(part));
            let load = weights.loads.sum(members.map(|(vertex, _)| vertex));
            (range[0] - load).max(load - range[1])
        };
        let mut ranges = [range, weights.loads.mirrored(range)];
        if !has_groups && distance(1) < distance(0) {
            ranges.reverse();
        }
        weights.set_ranges([0, 1].map(|part| intersection(ranges[part], weights.range(part))));
    }

    /// The vertex weights.
    pub fn weights(&self) -> &Quantity {
        &self.quantities[0]
    }

    /// What moving a vertex counts: its weight, without the sign.
    pub fn cost_of_moving(&self, vertex: VertexId) -> i128 {
        self.weights().loads.of_vertex[vertex].abs()
    }

    /// The weight that has left its part of the plan, if there is a plan.
    pub fn moved<'a>(&self, parts: impl IntoIterator<Item = &'a Vec<VertexId>>) -> Option<i128> {
        let plan = self.plan.as_ref()?;
        let arrivals = parts.into_iter().enumerate().flat_map(|(part, members)| {
            members.iter().filter(move |&&vertex| plan[vertex] != Some(part))
        });
        Some(arrivals.map(|&vertex| self.cost_of_moving(vertex)).sum())
    }

    /// The name of each requirement, with its sum over some vertices.
    pub(crate) fn required_sums(&self, vertices: &[VertexId]) -> Vec<(String, Decimal)> {
        let sum = |loads: &Loads| loads.as_weight(loads.sum(vertices.iter().copied()));
        self.quantities.iter().filter_map(|q| Some((q.name.clone()?, sum(&q.loads)))).collect()
    }
}

pub(crate) fn intersection([a, b]: [i128; 2], [c, d]: [i128; 2]) -> [i128; 2] {
    [a.max(c), b.min(d)]
}
