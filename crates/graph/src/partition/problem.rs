//! A graph together with what is asked of its parts.

use bondlp_basics::Decimal;

use crate::problem::sorted_groups;
use crate::{Conditions, Graph, Loads, Options, Problem, ProblemError, VertexId};

/// A graph that is to be split into a number of connected parts, with its non-edges, demands,
/// groups, balance and conditions. A partition weighs what the links between its parts do.
#[derive(Clone, Debug)]
pub struct PartitionProblem {
    pub(crate) links: Problem,
    pub(crate) parts: usize,
    pub(crate) groups: Vec<Vec<VertexId>>,
    pub(crate) conditions: Conditions,
    /// Of the first parts.
    pub(crate) names: Vec<String>,
    pub(crate) weighs_parts: bool,
}

impl PartitionProblem {
    /// Poses a problem, in near-linear time. There may be a group for each part, and a balance
    /// holds for each part: [`Balance::Within`](crate::Balance::Within) is then about an equal share
    /// of the total.
    ///
    /// # Errors
    /// If an option does not fit the graph, or is `with_empty`, `per_component` or `first_side`.
    pub fn new(graph: Graph, parts: usize, options: &Options) -> Result<Self, ProblemError> {
        let for_bonds = [
            (options.with_empty, "with_empty"),
            (options.per_component, "per_component"),
            (options.first_side != [None; 2], "first_side"),
        ];
        if let Some((_, name)) = for_bonds.into_iter().find(|&(is_set, _)| is_set) {
            return Err(ProblemError::NotForParts(name));
        }
        if parts < 2 {
            return Err(ProblemError::TooFewParts(parts));
        }
        if options.groups.len() > parts {
            return Err(ProblemError::MoreGroupsThanParts { groups: options.groups.len(), parts });
        }
        let of_links = Options {
            minimize: options.minimize,
            largest_component: options.largest_component,
            non_edges: options.non_edges.clone(),
            demands: options.demands.clone(),
            ..Options::default()
        };
        let links = Problem::new(graph, &of_links)?;
        let groups = sorted_groups(links.graph(), &options.groups, links.left_out())?;
        let (conditions, names) = Conditions::new(&links, parts, &groups, options)?;
        let weighs_parts = options.vertex_weights.is_some()
            || options.balance.is_some()
            || options.has_conditions();
        Ok(Self { links, parts, groups, conditions, names, weighs_parts })
    }

    /// All that is asked of the links alone: the sense, the non-edges, the demands, and which
    /// vertices are left out. It has no groups and no balance.
    pub fn links(&self) -> &Problem {
        &self.links
    }

    /// The graph, with its non-edges.
    pub fn graph(&self) -> &Graph {
        self.links.graph()
    }

    /// The number of parts.
    pub fn parts(&self) -> usize {
        self.parts
    }

    /// The groups, each in rising order.
    pub fn groups(&self) -> &[Vec<VertexId>] {
        &self.groups
    }

    /// Whether there are vertex weights, a balance or conditions.
    pub fn weighs_parts(&self) -> bool {
        self.weighs_parts
    }

    /// A vertex's weight.
    pub fn vertex_weight(&self, vertex: VertexId) -> Decimal {
        self.loads().as_weight(self.loads().of_vertex[vertex])
    }

    /// The least and the most that each part may weigh, rounded inwards to the last place of the
    /// vertex weights. `None` unless that rules some set of vertices out. Where the parts have
    /// ranges of their own, it holds them all.
    pub fn part_range(&self) -> Option<[Decimal; 2]> {
        let is_binding = self.load_range() != self.loads().clamped(None, None);
        is_binding.then(|| self.load_range().map(|end| self.loads().as_weight(end)))
    }

    /// The name of a part, counted from 0, if the plan or its group gives it one.
    pub fn part_name(&self, part: usize) -> Option<&str> {
        self.names.get(part).map(String::as_str)
    }

    /// Whether there are requirements, parts with different ranges, or a plan.
    pub fn has_conditions(&self) -> bool {
        let Conditions { quantities, plan, .. } = &self.conditions;
        quantities.len() > 1 || plan.is_some() || !quantities[0].is_uniform()
    }

    /// With two parts, no requirement and no plan, the problem whose bonds are the partitions. It
    /// has no conditions.
    #[doc(hidden)]
    pub fn as_bonds(&self) -> Option<Problem> {
        let [weights] = &self.conditions.quantities[..] else { return None };
        (self.parts == 2 && self.conditions.plan.is_none()).then(|| {
            let mut loads = weights.loads.clone();
            loads.set_first_side(weights.first_of_two(), !self.groups.is_empty());
            let has_loads = self.weighs_parts || loads.first_side.is_some();
            self.links.clone().with_sides(&self.groups, has_loads.then_some(loads))
        })
    }

    /// The vertex weights, in whole numbers.
    #[doc(hidden)]
    pub fn loads(&self) -> &Loads {
        &self.conditions.weights().loads
    }

    /// A range that holds each part's weight in those numbers. Without a balance it holds every sum.
    #[doc(hidden)]
    pub fn load_range(&self) -> [i128; 2] {
        self.conditions.weights().hull()
    }

    /// The balance and the conditions, in whole numbers.
    #[doc(hidden)]
    pub fn conditions(&self) -> &Conditions {
        &self.conditions
    }

    /// Whether two parts can always swap their vertices, and still meet all that is asked.
    #[doc(hidden)]
    pub fn are_interchangeable(&self, one: usize, other: usize) -> bool {
        let Conditions { quantities, max_moved, .. } = &self.conditions;
        one == other
            || one.min(other) >= self.groups.len()
                && max_moved.is_none()
                && quantities.iter().all(|quantity| quantity.range(one) == quantity.range(other))
    }

    /// The same problem with other ranges of a quantity: one for all parts, or for the vertex
    /// weights one for each.
    #[doc(hidden)]
    #[must_use]
    pub fn with_ranges(mut self, quantity: usize, ranges: &[[i128; 2]]) -> Self {
        assert!(ranges.len() == 1 || quantity == 0 && ranges.len() == self.parts);
        self.conditions.quantities[quantity].set_ranges(ranges.iter().copied());
        self
    }

    /// The same problem with another limit on moved weight, if it has a plan.
    #[doc(hidden)]
    #[must_use]
    pub fn with_max_moved(mut self, limit: Option<i128>) -> Self {
        self.conditions.max_moved = limit.filter(|_| self.conditions.plan.is_some());
        self
    }
}
