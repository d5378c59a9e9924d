//! A split that exists already, which need not meet anything that is asked.

use bondlp_basics::{Id, IdVec};
use itertools::Itertools;

use super::assignment::{Overlap, best_assignment};
use crate::{Problem, VertexId};

/// The most names that a message lists.
const MAX_LISTED: usize = 20;

/// Each vertex's part, and each part's name.
type Labelling = (IdVec<VertexId, Option<usize>>, Vec<String>);

/// Named parts that share out the vertices. They may be in pieces, and of any weight.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Plan {
    parts: Vec<(String, Vec<VertexId>)>,
}

/// Why a [`Plan`] does not fit a problem.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum PlanError {
    /// A vertex id from some other graph.
    #[error("the plan names a vertex that the graph does not have")]
    UnknownVertex,
    /// The vertex of this label is in two parts.
    #[error("the vertex {0:?} is in two parts of the plan; keep it in one")]
    InTwoParts(String),
    /// The vertices of these labels are in no part.
    #[error("the plan gives no part to {} of the vertices: {}", .0.len(), listed(.0))]
    MissingVertices(Vec<String>),
    /// The plan has another number of parts than the problem.
    #[error("{wanted} parts are asked for, and the plan has {}: {}", .names.len(), listed(.names))]
    #[non_exhaustive]
    PartCount {
        /// The names of the plan's parts.
        names: Vec<String>,
        /// The parts that were asked for.
        wanted: usize,
    },
    /// There is a limit on moved weight, and no plan.
    #[error("a limit on the weight that moves needs a plan to move from")]
    NoPlan,
    /// The limit on moved weight is below 0.
    #[error("a limit on the weight that moves cannot be negative")]
    NegativeLimit,
}

impl PlanError {
    /// What it means for the caller.
    pub fn kind(&self) -> bondlp_basics::ErrorKind {
        bondlp_basics::ErrorKind::BadInput
    }
}

fn listed(names: &[String]) -> String {
    let more = if names.len() > MAX_LISTED { ", ..." } else { "" };
    format!("{:?}{more}", names.iter().take(MAX_LISTED).format(", "))
}

impl Plan {
    /// From the name and the vertices of each part.
    pub fn new(parts: impl IntoIterator<Item = (String, Vec<VertexId>)>) -> Self {
        Self { parts: parts.into_iter().collect() }
    }

    /// The name and the vertices of each part.
    pub fn parts(&self) -> &[(String, Vec<VertexId>)] {
        &self.parts
    }

    /// The groups' parts come first: a group takes the
    /// part of its name, or else the one that holds most of it. A part with no vertex but those
    /// that are left out does not count.
    pub(crate) fn labels(
        &self,
        links: &Problem,
        wanted: usize,
        groups: &[Vec<VertexId>],
        group_names: &[String],
    ) -> Result<Labelling, PlanError> {
        let (mut labels, names) = self.checked(links)?;
        if names.len() != wanted {
            return Err(PlanError::PartCount { names, wanted });
        }
        let namesakes = group_names.iter().map(|own| names.iter().position(|name| name == own));
        let namesakes = namesakes.collect_vec();
        let counts = groups.iter().map(|group| group.iter().counts_by(|&vertex| labels[vertex]));
        let counts = counts.collect_vec();
        let group_of = best_assignment([groups.len(), wanted], |group, part| {
            let shared = counts[group].get(&Some(part)).map_or(0, |&count| count as i64);
            Some(Overlap((namesakes.get(group) == Some(&Some(part))).into(), shared))
        });
        let group_of = group_of.expect("there are no more groups than parts");
        let order = (0..wanted).sorted_by_key(|&part| (group_of[part].is_none(), group_of[part]));
        let order = order.collect_vec();
        let places = (0..wanted).sorted_by_key(|&place| order[place]).collect_vec();
        labels.values_mut().iter_mut().flatten().for_each(|part| *part = places[*part]);
        Ok((labels, order.into_iter().map(|part| names[part].clone()).collect()))
    }

    fn checked(&self, links: &Problem) -> Result<Labelling, PlanError> {
        let graph = links.graph();
        let label = |vertex| graph.label(vertex).to_owned();
        let (mut labels, mut names) = (IdVec::filled(graph.vertex_count(), None), Vec::new());
        for (name, members) in &self.parts {
            let (part, mut is_empty) = (names.len(), true);
            for &vertex in members.iter().filter(|&&vertex| !links.is_left_out(vertex)) {
                if vertex.index() >= graph.vertex_count() {
                    return Err(PlanError::UnknownVertex);
                }
                if labels[vertex].replace(part).is_some_and(|other| other != part) {
                    return Err(PlanError::InTwoParts(label(vertex)));
                }
                is_empty = false;
            }
            names.extend((!is_empty).then(|| name.clone()));
        }
        let missing = graph.vertices().filter(|&v| labels[v].is_none() && !links.is_left_out(v));
        match missing.map(label).collect_vec() {
            missing if missing.is_empty() => Ok((labels, names)),
            missing => Err(PlanError::MissingVertices(missing)),
        }
    }
}
