//! The source of each part's flow, which also numbers the parts that have no group.
//!
//! Such a part's source is its first vertex in a list of candidates, and parts that are
//! interchangeable are in the order of their sources; j - 1 below is the last such part before j.
//! A column c_kj says whether part j has one of the first k candidates, so the k-th
//! candidate v is its source if q_vj = c_kj - c_(k-1)j is 1. With at most n vertices in a part:
//!
//! ```text
//! 0 <= q_vj <= a_vj <= c_kj        c_kj <= c_(k-1)(j-1)        the last c_kj is 1
//! flow into v  -  flow out of v  +  n (sum of q_vj over j)  >=  1
//! ```
//!
//! So the labels decide the sources, and a partition has one labelling and not K! of them. The other
//! vertices need be no candidates if each of their components is too light to hold a part (after
//! Validi and Buchanan).

use bondlp_basics::{Groups, Id, IdVec, Meter, UnionFind};
use bondlp_graph::{PartitionProblem, VertexId};
use bondlp_model::{ColumnId, Domain, Model, Relation};
use itertools::Itertools;

use super::Labels;
use crate::cone::times;
use crate::edge_flows::EdgeFlows;
use crate::error::{BuildError, spend};
use crate::names::{DRAW, ONE_SOURCE, PART_SOURCE, PART_SOURCE_ROW};

#[derive(Clone, Debug)]
pub(super) struct Sources {
    of_groups: Vec<VertexId>,
    /// For each part without a group, the last one of its kind before it, among those parts.
    last_alike: Vec<Option<usize>>,
    /// Each candidate with its c for each of those parts. The k-th has none past the k-th of a kind.
    candidates: Vec<(VertexId, Vec<Option<ColumnId>>)>,
}

impl Sources {
    /// Adds the columns c, and each vertex's row. A part has at most `size` vertices.
    pub(super) fn add(
        model: &mut Model,
        problem: &PartitionProblem,
        labels: Labels,
        flows: &EdgeFlows,
        size: i32,
        meter: &mut Meter,
    ) -> Result<Self, BuildError> {
        let of_groups = problem.groups().iter().map(|group| group[0]).collect_vec();
        let free_parts = of_groups.len()..labels.parts;
        let mut supplies = IdVec::filled(problem.graph().vertex_count(), None);
        let last_alike = free_parts.clone().map(|part| {
            (free_parts.start..part).rposition(|other| problem.are_interchangeable(other, part))
        });
        let last_alike = last_alike.collect_vec();
        let none = vec![None; last_alike.len()];
        let mut found = Vec::<(VertexId, Vec<Option<ColumnId>>)>::new();
        for vertex in if free_parts.is_empty() { Vec::new() } else { candidates(problem) } {
            spend(meter, labels.parts)?;
            let before = found.last().map_or(&none, |(_, columns)| columns);
            let name = |part: usize| PART_SOURCE.numbers(part as u32 + 1, vertex.number());
            let own = free_parts.clone().zip(&last_alike).map(|(part, last)| {
                let is_reached = last.is_none_or(|last| before[last].is_some());
                is_reached.then(|| model.add_column(name(part), Domain::NonNegative))
            });
            let own = own.collect_vec();
            for (index, part) in free_parts.clone().enumerate() {
                let (now, earlier) = (own[index], before[index]);
                let label = Some(labels.column(vertex, part));
                let previous_part = last_alike[index].map(|last| before[last]);
                // Each is `first <= second + third`.
                let rows = [
                    [label, now, None],
                    [earlier, now, None],
                    [now, earlier, label],
                    [previous_part.and(now), previous_part.flatten(), None],
                ];
                for ([left, right @ ..], row) in rows.into_iter().zip(1..) {
                    let Some(left) = left else { continue };
                    let terms = times(-1, right.into_iter().flatten()).chain([(left, 1)]);
                    let name =
                        PART_SOURCE_ROW.numbers(part as u32 + 1, 4 * found.len() as u32 + row);
                    model.add_row(name, terms, Relation::AtMost, 0);
                }
            }
            let [now, earlier] = [&own, before].map(|columns| columns.iter().flatten().copied());
            let supply = times(-size, now).chain(times(size, earlier));
            supplies[vertex] = Some(supply.collect_vec());
            found.push((vertex, own));
        }
        for (index, part) in free_parts.enumerate() {
            let last = found.last().and_then(|(_, columns)| columns[index]);
            model.add_row(ONE_SOURCE.number(part as u32 + 1), times(1, last), Relation::Equal, 1);
        }

        let mut draws = IdVec::filled(supplies.len(), true);
        of_groups.iter().chain(problem.links().left_out()).for_each(|&v| draws[v] = false);
        for (vertex, outflow) in flows.outflow().iter().filter(|&(vertex, _)| draws[vertex]) {
            let terms = outflow.iter().chain(supplies[vertex].iter().flatten()).copied();
            let relation =
                if supplies[vertex].is_some() { Relation::AtMost } else { Relation::Equal };
            model.add_row(DRAW.number(vertex.number()), terms, relation, -1);
        }
        Ok(Self { of_groups, last_alike, candidates: found })
    }

    /// Sets the flows and the columns c, once the links are set. Returns pairs of a part of the model
    /// and the one in `part_of` that it holds.
    pub(super) fn lift(
        &self,
        flows: &EdgeFlows,
        part_of: &IdVec<VertexId, usize>,
        values: &mut IdVec<ColumnId, u32>,
    ) -> Vec<(usize, usize)> {
        let (groups, candidates) = (self.of_groups.len(), self.candidates.iter().map(|&(v, _)| v));
        let sources = flows.lift(self.of_groups.iter().copied().chain(candidates), values);
        // A kind goes by its first part, and has a stack of its parts with the first on top.
        let (mut kinds, mut vacant) = (Vec::new(), vec![Vec::new(); self.last_alike.len()]);
        for (index, last) in self.last_alike.iter().enumerate() {
            kinds.push(last.map_or(index, |last| kinds[last]));
        }
        kinds.iter().enumerate().rev().for_each(|(index, &kind)| vacant[kind].push(index));
        let mut pairs = (0..groups).map(|part| (part, part)).collect_vec();
        for (vertex, columns) in &self.candidates {
            if sources.get(pairs.len()) == Some(vertex) {
                let index = vacant[kinds[part_of[*vertex] - groups]].pop();
                pairs.extend(index.map(|index| (groups + index, part_of[*vertex])));
            }
            let reached = pairs[groups..].iter().filter_map(|&(own, _)| columns[own - groups]);
            reached.for_each(|column| values[column] = 1);
        }
        pairs
    }
}

/// Vertices of which each part without a group has one, the heaviest first.
fn candidates(problem: &PartitionProblem) -> Vec<VertexId> {
    let (graph, loads) = (problem.graph(), &problem.loads().of_vertex);
    let mut is_free = IdVec::filled(graph.vertex_count(), true);
    let taken = problem.groups().iter().flatten().chain(problem.links().left_out());
    taken.for_each(|&vertex| is_free[vertex] = false);
    let both_ways = graph.edges().map(|edge| graph.ends(edge)).flat_map(|[u, v]| [(u, v), (v, u)]);
    let neighbours = Groups::<VertexId, _>::collect(graph.vertex_count(), both_ways);

    // The components of the vertices that are passed over, each with its positive weight.
    let mut components = UnionFind::new(graph.vertex_count());
    let mut weights = IdVec::<VertexId, Option<i128>>::filled(graph.vertex_count(), None);
    let lightest_first = graph.vertices().filter(|&v| is_free[v]).sorted_by_key(|&v| loads[v]);
    let mut candidates = Vec::new();
    for vertex in lightest_first {
        let around = neighbours[vertex].iter().map(|&other| components.find(other));
        let around = around.filter(|&other| weights[other].is_some()).unique().collect_vec();
        let weight =
            around.iter().filter_map(|&other| weights[other]).sum::<i128>() + loads[vertex].max(0);
        if weight < problem.load_range()[0] {
            around.into_iter().for_each(|other| _ = components.union(vertex, other));
            weights[components.find(vertex)] = Some(weight);
        } else {
            candidates.push(vertex);
        }
    }
    candidates.reverse();
    candidates
}
