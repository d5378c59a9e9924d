//! The MILP of a split into K connected parts. Its integer points are exactly the partitions,
//! whatever the objective, but its relaxation is no hull.
//!
//! A binary a_vj puts the vertex v in the part j, and z_ej says that the link e = uv leaves j:
//!
//! ```text
//! sum of a_vj over j = 1                                          for each vertex
//! a_uj - a_vj <= z_ej      a_uj + a_vj + x_e <= 2                 for each link and part
//! sum of z_ej over j = x_e                                        for each link
//! least_j <= sum of w_v a_vj <= most_j                            for each part and quantity
//! ```
//!
//! A column z for each part bounds far better than |a_uj - a_vj| <= x_e does (Validi and Buchanan,
//! *Political districting to minimize cut edges*). Each vertex draws a unit of
//! [flow over uncut edges](crate::edge_flows) from the one source of its part, so the parts are
//! connected. Part j holds group j, whose first vertex is its source; [`sources`] finds the others.
//! Columns that the groups rule out are [fixed at 0](fixing).

mod fixing;
mod sources;

use bondlp_basics::{Id, IdVec, Memory, Meter};
use bondlp_graph::{LinkId, Partition, PartitionProblem, VertexId};
use bondlp_model::{ColumnId, Domain, Model, Relation};
use itertools::Itertools;

use crate::balance::{BalanceRows, BalanceWarning};
use crate::choice::is_light;
use crate::cone::times;
use crate::edge_flows::EdgeFlows;
use crate::error::{BuildError, check, spend};
use crate::links::{add_demands, link_column, link_columns};
use crate::names::*;
use crate::options::{BuildOptions, Construction};
use crate::tree_inequalities;
use fixing::Fixed;
use sources::Sources;

/// The most columns a and z.
const MAX_COLUMNS: usize = 50_000_000;

/// A MILP whose integer points, on its first columns, are the partitions of a problem.
#[derive(Clone, Debug)]
pub struct PartitionModel {
    model: Model,
    labels: Labels,
    /// Each column z, after its link and its part.
    leaving: Vec<(LinkId, usize, ColumnId)>,
    flows: EdgeFlows,
    sources: Sources,
    balance: BalanceRows,
}

/// The columns a, which lie vertex by vertex.
#[derive(Clone, Copy, Debug)]
struct Labels {
    first: ColumnId,
    parts: usize,
}

impl Labels {
    fn column(self, vertex: VertexId, part: usize) -> ColumnId {
        ColumnId::new(self.first.index() + vertex.index() * self.parts + part)
    }
}

/// Builds the model of a partition. It has about as many columns and rows as the number of parts
/// times the graph's size. The budget and `sides` of `options` play no part.
///
/// # Errors
/// If there is plainly no partition, `options` ask for a hull, or a limit is met.
pub fn build_partition(
    problem: &PartitionProblem,
    options: &BuildOptions,
) -> Result<PartitionModel, BuildError> {
    if matches!(options.construction, Construction::Compact | Construction::Paper) {
        return Err(BuildError::HasParts);
    }
    if let Some(obstacle) = problem.obstacle() {
        return Err(obstacle.into());
    }
    let (graph, parts, meter) = (problem.graph(), problem.parts(), &mut options.meter());
    if parts.saturating_mul(graph.vertex_count() + graph.link_count()) > MAX_COLUMNS {
        return Err(BuildError::TooLarge(MAX_COLUMNS));
    }
    // The bytes for each column a or z with its rows, as measured on grids.
    Memory::require((parts + 1) * (graph.vertex_count() + graph.link_count()), 180)?;
    let fixed = Fixed::of(problem, meter)?;
    let domain = |link| if fixed.may_cut(graph, link) { Domain::Binary } else { Domain::Zero };
    let mut model = link_columns(graph, problem.links().minimize(), domain);
    let labels = add_labels(&mut model, problem, &fixed, meter)?;
    let leaving = tie_links(&mut model, problem, labels, meter)?;
    add_demands(&mut model, problem.links().demands());

    let size = largest_part(problem) as i32;
    let flows = EdgeFlows::add(&mut model, graph, size - 1);
    let sources = Sources::add(&mut model, problem, labels, &flows, size, meter)?;

    let balance = BalanceRows::of_parts(&mut model, problem, |v, part| labels.column(v, part));
    if problem.part_range().is_some() && is_light(problem.links()) {
        let (loads, [least, most]) = (problem.loads(), problem.load_range());
        let [gains, losses] = [1, -1].map(|sign| (loads.size + sign * loads.total) / 2);
        let others = least.max(0).saturating_mul(parts as i128 - 1);
        let most = (most + losses).min(gains - others);
        tree_inequalities::add(&mut model, graph, loads, most, meter)?;
    }
    check(meter)?;
    Ok(PartitionModel { model, labels, leaving, flows, sources, balance })
}

fn add_labels(
    model: &mut Model,
    problem: &PartitionProblem,
    fixed: &Fixed,
    meter: &mut Meter,
) -> Result<Labels, BuildError> {
    let parts = problem.parts();
    let labels = Labels { first: ColumnId::new(model.column_count()), parts };
    for vertex in problem.graph().vertices() {
        spend(meter, parts)?;
        for part in 0..parts {
            let domain = if fixed.may_lie_in(vertex, part) { Domain::Binary } else { Domain::Zero };
            model.add_column(PART_VERTEX.numbers(part as u32 + 1, vertex.number()), domain);
        }
        if !problem.links().is_left_out(vertex) {
            let terms = times(1, (0..parts).map(|part| labels.column(vertex, part)));
            model.add_row(ONE_PART.number(vertex.number()), terms, Relation::Equal, 1);
        }
    }
    Ok(labels)
}

/// Adds the columns z, and the rows that cut a link just when its ends lie in different parts.
fn tie_links(
    model: &mut Model,
    problem: &PartitionProblem,
    labels: Labels,
    meter: &mut Meter,
) -> Result<Vec<(LinkId, usize, ColumnId)>, BuildError> {
    let (graph, mut leaving) = (problem.graph(), Vec::new());
    for link in graph.links() {
        spend(meter, labels.parts)?;
        let ([u, v], x, first) = (graph.ends(link), link_column(link), leaving.len());
        if u == v || problem.links().is_left_out(u) {
            continue;
        }
        for part in 0..labels.parts {
            let [at_u, at_v] = [u, v].map(|end| labels.column(end, part));
            let [may_cut, may_hold_u, may_hold_v] =
                [x, at_u, at_v].map(|column| model.column(column).domain != Domain::Zero);
            let name = |role: Role| role.numbers(part as u32 + 1, link.number());
            let difference = [(at_u, 1), (at_v, -1)];
            if !may_cut && (may_hold_u || may_hold_v) {
                model.add_row(name(&PART_LEAVES), difference, Relation::Equal, 0);
            } else if may_hold_u {
                let z = model.add_column(name(&PART_LINK), Domain::NonNegative);
                let terms = difference.into_iter().chain([(z, -1)]);
                model.add_row(name(&PART_LEAVES), terms, Relation::AtMost, 0);
                leaving.push((link, part, z));
            }
            if may_cut && may_hold_u && may_hold_v {
                model.add_row(name(&PART_HOLDS), times(1, [at_u, at_v, x]), Relation::AtMost, 2);
            }
        }
        if leaving.len() > first {
            let terms = leaving[first..].iter().map(|&(_, _, z)| (z, 1)).chain([(x, -1)]);
            model.add_row(BETWEEN_PARTS.number(link.number()), terms, Relation::Equal, 0);
        }
    }
    Ok(leaving)
}

/// The most vertices that a part can have.
fn largest_part(problem: &PartitionProblem) -> usize {
    let kept = problem.graph().vertices().filter(|&vertex| !problem.links().is_left_out(vertex));
    let loads = kept.map(|vertex| problem.loads().of_vertex[vertex]).sorted().collect_vec();
    let sums = loads.iter().scan(0, |sum, load| {
        *sum += load;
        Some(*sum)
    });
    let by_weight = sums.positions(|sum| sum <= problem.load_range()[1]).last();
    (by_weight.unwrap_or(0) + 1).min(loads.len() + 1 - problem.parts())
}

impl PartitionModel {
    /// The rows, columns and objective.
    pub fn model(&self) -> &Model {
        &self.model
    }

    /// The column that is 1 when a link is cut.
    pub fn link_column(&self, link: LinkId) -> ColumnId {
        link_column(link)
    }

    /// The column that is 1 when a vertex lies in a part, counted from 0. Parts with a group come
    /// first, in the groups' order; where the others are alike, their order is the model's own.
    pub fn part_column(&self, vertex: VertexId, part: usize) -> Option<ColumnId> {
        (part < self.labels.parts).then(|| self.labels.column(vertex, part))
    }

    /// What solvers may get wrong about the balance.
    pub fn balance_warning(&self) -> Option<BalanceWarning> {
        self.balance.warning
    }

    /// A value for each column, at which the model of `problem` cuts just the links of `partition`.
    pub fn lift(&self, problem: &PartitionProblem, partition: &Partition) -> Vec<u32> {
        let mut values = IdVec::filled(self.model.column_count(), 0);
        partition.links().iter().for_each(|&link| values[link_column(link)] = 1);
        let mut part_of = IdVec::filled(problem.graph().vertex_count(), 0);
        for (part, members) in partition.parts().iter().enumerate() {
            members.iter().for_each(|&vertex| part_of[vertex] = part);
        }
        for (own, part) in self.sources.lift(&self.flows, &part_of, &mut values) {
            partition.parts()[part].iter().for_each(|&v| values[self.labels.column(v, own)] = 1);
        }
        for &(link, part, z) in &self.leaving {
            let [u, _] = problem.graph().ends(link);
            values[z] = values[link_column(link)] * values[self.labels.column(u, part)];
        }
        self.balance.lift_carries(&self.model, &mut values);
        values.values().to_vec()
    }
}
