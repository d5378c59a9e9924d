//! Why a problem has no partition, as far as that shows without a search.

use bondlp_basics::{Decimal, ErrorKind, Groups};
use itertools::Itertools;

use super::PartitionProblem;
use super::shortfall::rounded_inwards;
use crate::{Shortfall, VertexId};

/// Why no partition exists.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum NoPartition {
    /// There are more parts than vertices.
    #[error("{vertices} vertices cannot fill {parts} parts")]
    #[non_exhaustive]
    TooFewVertices {
        /// The vertices that are not left out.
        vertices: usize,
        /// The parts asked for.
        parts: usize,
    },
    /// There are more components than parts.
    #[error("the graph has {components} components, and {parts} connected parts cannot cover them")]
    #[non_exhaustive]
    Disconnected {
        /// The graph's components.
        components: usize,
        /// The parts asked for.
        parts: usize,
    },
    /// Two vertices of one group lie in different components.
    #[error("{:?} and {:?} are in one group, but no path joins them", .0[0], .0[1])]
    GroupApart([String; 2]),
    /// No weights in the range, of those that sets of vertices can have, add up to the total.
    #[error("a total weight of {total} cannot be shared among {parts} parts that are in balance")]
    #[non_exhaustive]
    Indivisible {
        /// The weight of all vertices.
        total: Decimal,
        /// The parts asked for.
        parts: usize,
    },
    /// One vertex outweighs a part.
    #[error("the vertex {label:?} weighs {weight}, and a part may weigh at most {most}")]
    #[non_exhaustive]
    HeavyVertex {
        /// Its label.
        label: String,
        /// Its weight.
        weight: Decimal,
        /// The upper end of the range.
        most: Decimal,
    },
    /// A component of a disconnected graph does not make up whole parts.
    #[error(
        "the graph has {components} components, and that of {label:?}, which weighs {weight}, does \
         not make up whole parts that are in balance"
    )]
    #[non_exhaustive]
    Island {
        /// The graph's components.
        components: usize,
        /// The label of the component's first vertex.
        label: String,
        /// The component's weight.
        weight: Decimal,
    },
    /// One sum for each part shows that a condition cannot be met.
    #[error(transparent)]
    Shortfall(Box<Shortfall>),
    /// Every way has been ruled out, where there are conditions.
    #[error("no split into {parts} connected parts meets all the conditions")]
    #[non_exhaustive]
    Conditions {
        /// The parts asked for.
        parts: usize,
    },
    /// Every way has been ruled out.
    #[error("no split into {parts} connected parts {}", asked(*.balance, *.demands))]
    #[non_exhaustive]
    RuledOut {
        /// The parts asked for.
        parts: usize,
        /// Whether there is a balance.
        balance: bool,
        /// Whether there are groups or demands.
        demands: bool,
    },
}

fn asked(balance: bool, demands: bool) -> &'static str {
    match (balance, demands) {
        (true, true) => "is in balance and meets the groups and demands",
        (true, false) => "is in balance",
        (false, _) => "meets the groups and demands",
    }
}

impl NoPartition {
    /// Always [`ErrorKind::NoBond`].
    pub fn kind(&self) -> ErrorKind {
        ErrorKind::NoBond
    }

    /// The reason, for a problem that turned out to have no partition.
    pub fn of(problem: &PartitionProblem) -> Self {
        let parts = problem.parts();
        problem.obstacle().unwrap_or(match problem.has_conditions() {
            true => Self::Conditions { parts },
            false => Self::RuledOut {
                parts,
                balance: problem.part_range().is_some(),
                demands: !problem.groups().is_empty() || !problem.links().demands().is_empty(),
            },
        })
    }
}

impl PartitionProblem {
    /// A reason why there is no partition, if counting vertices and weights shows one.
    pub fn obstacle(&self) -> Option<NoPartition> {
        let (graph, loads, parts) = (self.graph(), self.loads(), self.parts());
        let label = |vertex| graph.label(vertex).to_owned();
        let kept = graph.vertices().filter(|&vertex| !self.links().is_left_out(vertex));
        let vertices = kept.clone().count();
        if vertices < parts {
            return Some(NoPartition::TooFewVertices { vertices, parts });
        }
        let first_of = self.links().components();
        let members = Groups::collect(graph.vertex_count(), kept.clone().map(|v| (first_of[v], v)));
        let members =
            members.iter().map(|(_, all)| all).filter(|all| !all.is_empty()).collect_vec();
        let components = members.len();
        if components > parts {
            return Some(NoPartition::Disconnected { components, parts });
        }
        let mut pairs =
            self.groups().iter().flat_map(|group| group.iter().copied().tuple_windows());
        if let Some((u, v)) = pairs.find(|&(u, v)| first_of[u] != first_of[v]) {
            return Some(NoPartition::GroupApart([u, v].map(label)));
        }

        let [low, high] = rounded_inwards(self.load_range(), loads.divisor());
        let heaviest = kept.max_by_key(|&vertex| loads.of_vertex[vertex])?;
        if loads.of_vertex[heaviest] + (loads.total - loads.size) / 2 > self.load_range()[1] {
            let (weight, most) =
                (self.vertex_weight(heaviest), loads.as_weight(self.load_range()[1]));
            return Some(NoPartition::HeavyVertex { label: label(heaviest), weight, most });
        }
        let fills = |load: i128, count: usize| {
            let count = count as i128;
            (low.saturating_mul(count)..=high.saturating_mul(count)).contains(&load)
        };
        if !fills(loads.total, parts) && self.conditions().weights().is_uniform() {
            return Some(NoPartition::Indivisible { total: loads.as_weight(loads.total), parts });
        }
        if let Some(shortfall) = self.shortfall() {
            return Some(NoPartition::Shortfall(Box::new(shortfall)));
        }
        let load_of = |all: &[VertexId]| loads.sum(all.iter().copied());
        let is_stray = |all: &&[VertexId]| {
            let load = load_of(all);
            !(1..=all.len().min(parts + 1 - components)).any(|count| fills(load, count))
        };
        let island = members.into_iter().filter(is_stray).min_by_key(|all| all.len())?;
        let weight = loads.as_weight(load_of(island));
        Some(NoPartition::Island { components, label: label(island[0]), weight })
    }
}
