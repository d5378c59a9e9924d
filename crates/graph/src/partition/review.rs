//! Any plan held against a problem: its sums, and all that is wrong with it.

use bondlp_basics::{Decimal, Total};
use itertools::Itertools;

use super::shortfall::what;
use super::{Partition, PartitionProblem};
use crate::{Demand, LinkId, Plan, PlanError, VertexId};

/// A split with its names and sums, which need not meet what is asked.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Review {
    /// The edges and non-edges between its parts, in rising order.
    pub links: Vec<LinkId>,
    /// The sum of their weights.
    pub weight: Total,
    /// Its parts, in the order of [`Partition::parts`].
    pub parts: Vec<PartReview>,
    /// Whether the problem has vertex weights, a balance or conditions.
    pub weighs_parts: bool,
    /// Whether the names come from a plan, and so stand in place of the parts' numbers.
    pub has_plan_names: bool,
    /// If the problem has a plan, the vertex weight that has left its part of it.
    pub moved: Option<Decimal>,
    /// Empty just if it meets all that is asked.
    pub flaws: Vec<PlanFlaw>,
}

/// One part of a [`Review`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct PartReview {
    /// From the plan, or from its group.
    pub name: Option<String>,
    /// In rising order.
    pub vertices: Vec<VertexId>,
    /// The number of its connected pieces.
    pub pieces: usize,
    /// The sum of its vertices' weights.
    pub weight: Decimal,
    /// How far that lies above its range, or if negative below it.
    pub excess: Decimal,
    /// The name and the sum of each requirement.
    pub sums: Vec<(String, Decimal)>,
}

/// One way in which a plan fails what is asked. Parts and vertices go by their names.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum PlanFlaw {
    /// A part is not connected.
    #[error(
        "part {part:?} is in {pieces} pieces; outside the largest lie {strays} of its vertices, such \
         as {example:?}"
    )]
    #[non_exhaustive]
    InPieces {
        /// The part.
        part: String,
        /// The number of its pieces.
        pieces: usize,
        /// The number of vertices outside its largest piece.
        strays: usize,
        /// The first of them.
        example: String,
    },
    /// A part's sum is out of range.
    #[error(
        "in part {part:?}, {} adds up to {sum}, which is {} {} {limit}", what(.name), .excess.abs(),
        if .excess.is_negative() { "below the least," } else { "above the most," }
    )]
    #[non_exhaustive]
    OutOfRange {
        /// The part.
        part: String,
        /// The requirement, or `None` for the vertex weights.
        name: Option<String>,
        /// The sum.
        sum: Decimal,
        /// The end of the range that it misses.
        limit: Decimal,
        /// The sum less that end.
        excess: Decimal,
    },
    /// A group does not lie whole in a part of its own.
    #[error("the vertex {vertex:?} lies outside part {part:?}, which is that of its group")]
    #[non_exhaustive]
    Group {
        /// The group's part.
        part: String,
        /// The first of its vertices that lies elsewhere.
        vertex: String,
    },
    /// A demand on two vertices is not met.
    #[error(
        "{:?} and {:?} should lie in {}", .0[0], .0[1],
        if *.1 == Demand::Separate { "different parts" } else { "one part" }
    )]
    UnmetDemand([String; 2], Demand),
    /// Too much weight has left its part of the problem's own plan.
    #[error("it moves a weight of {moved}, which is {excess} above the most")]
    #[non_exhaustive]
    Moved {
        /// The weight that has moved.
        moved: Decimal,
        /// That weight less the limit.
        excess: Decimal,
    },
}

impl PlanFlaw {
    /// What it means for the caller.
    pub fn kind(&self) -> bondlp_basics::ErrorKind {
        bondlp_basics::ErrorKind::CheckFailed
    }
}

impl Review {
    /// What a part goes by: its name in the plan, or else its number from 1, with its group's name
    /// in brackets. `spell` makes a name fit to show.
    pub fn title(&self, part: usize, spell: impl Fn(&str) -> String) -> String {
        match self.parts[part].name.as_deref().map(spell) {
            Some(name) if self.has_plan_names => name,
            Some(name) => format!("{} ({name})", part + 1),
            None => (part + 1).to_string(),
        }
    }
}

impl Partition {
    /// Its names and sums. It has no flaws.
    pub fn review(&self, problem: &PartitionProblem) -> Review {
        problem.described(self.links.clone(), self.parts.clone(), &problem.names)
    }
}

impl PartitionProblem {
    /// Adds up a plan, and finds its flaws. If the problem has a plan with the same names, they say
    /// which part is which. Otherwise each part is taken for the one that it fits best.
    ///
    /// # Errors
    /// If the plan lacks vertices, or has another number of parts.
    pub fn review(&self, plan: &Plan) -> Result<Review, PlanError> {
        let (labels, names) = plan.labels(self.links(), self.parts(), self.groups(), &[])?;
        let mut members = vec![Vec::new(); self.parts()];
        labels
            .iter()
            .for_each(|(vertex, &of)| of.into_iter().for_each(|p| members[p].push(vertex)));
        let order = self.order_of(&members, &names);
        let names = order.iter().map(|&part| names[part].clone()).collect_vec();
        let parts = order.iter().map(|&part| std::mem::take(&mut members[part])).collect();
        let crosses = |[u, v]: [VertexId; 2]| labels[u] != labels[v];
        let links = self.graph().links().filter(|&link| crosses(self.graph().ends(link))).collect();
        let mut review = Review { has_plan_names: true, ..self.described(links, parts, &names) };
        self.find_pieces(&mut review, &names);
        review.flaws.extend(self.missed_ranges(&review, &names));
        review.flaws.extend(self.other_flaws(&review, &names));
        Ok(review)
    }

    fn order_of(&self, members: &[Vec<VertexId>], names: &[String]) -> Vec<usize> {
        let (conditions, groups) = (self.conditions(), self.groups().len());
        let places = self.names.iter().map(|own| names.iter().position(|name| name == own));
        let by_name = conditions.plan.as_ref().and_then(|_| places.collect::<Option<Vec<_>>>());
        let loads = members.iter().map(|all| self.loads().sum(all.iter().copied())).collect_vec();
        let fits = |piece: usize, part| conditions.weights().excess(part, loads[piece]) == 0;
        by_name
            .filter(|order| order.iter().all_unique())
            .or_else(|| conditions.order(members, groups, fits).ok())
            .or_else(|| conditions.order(members, groups, |_, _| true).ok())
            .expect("where all fits, there is an order")
    }

    fn described(&self, links: Vec<LinkId>, parts: Vec<Vec<VertexId>>, names: &[String]) -> Review {
        let (conditions, loads) = (self.conditions(), self.loads());
        let moved = conditions.moved(&parts).map(|moved| loads.as_weight(moved));
        let describe = |(part, vertices): (usize, Vec<VertexId>)| {
            let load = loads.sum(vertices.iter().copied());
            PartReview {
                name: names.get(part).cloned(),
                pieces: 1,
                weight: loads.as_weight(load),
                excess: loads.as_weight(conditions.weights().excess(part, load)),
                sums: conditions.required_sums(&vertices),
                vertices,
            }
        };
        Review {
            weight: links.iter().map(|&link| self.graph().weight(link)).sum(),
            links,
            parts: parts.into_iter().enumerate().map(describe).collect(),
            weighs_parts: self.weighs_parts(),
            has_plan_names: conditions.plan.is_some(),
            moved,
            flaws: Vec::new(),
        }
    }

    fn find_pieces(&self, review: &mut Review, names: &[String]) {
        let is_uncut = |edge| review.links.binary_search(&edge).is_err();
        let first_of = self.graph().parts(is_uncut).into_representatives();
        for (part, name) in review.parts.iter_mut().zip(names) {
            let sizes = part.vertices.iter().counts_by(|&vertex| first_of[vertex]);
            part.pieces = sizes.len();
            let largest = sizes.into_iter().map(|(first, size)| (size, first)).max();
            let strays = part.vertices.iter().filter(|&&v| Some(first_of[v]) != largest.unzip().1);
            review.flaws.extend(strays.clone().next().map(|&example| PlanFlaw::InPieces {
                part: name.clone(),
                pieces: part.pieces,
                strays: strays.count(),
                example: self.graph().label(example).to_owned(),
            }));
        }
    }

    fn missed_ranges(&self, review: &Review, names: &[String]) -> Vec<PlanFlaw> {
        let pairs = (0..self.parts()).cartesian_product(&self.conditions().quantities);
        let missed = pairs.filter_map(|(part, quantity)| {
            let sum = quantity.loads.sum(review.parts[part].vertices.iter().copied());
            let excess = Some(quantity.excess(part, sum)).filter(|&excess| excess != 0)?;
            let [sum, limit, excess] =
                [sum, sum - excess, excess].map(|x| quantity.loads.as_weight(x));
            let (part, name) = (names[part].clone(), quantity.name.clone());
            Some(PlanFlaw::OutOfRange { part, name, sum, limit, excess })
        });
        missed.collect()
    }

    fn other_flaws(&self, review: &Review, names: &[String]) -> Vec<PlanFlaw> {
        let (graph, conditions) = (self.graph(), self.conditions());
        let label = |vertex| graph.label(vertex).to_owned();
        let groups = self.groups().iter().zip(&review.parts).zip(names);
        let groups = groups.filter_map(|((group, part), name)| {
            let stray = group.iter().find(|vertex| part.vertices.binary_search(vertex).is_err())?;
            Some(PlanFlaw::Group { part: name.clone(), vertex: label(*stray) })
        });
        let demands = self.links().unmet_demands(&review.links);
        let demands =
            demands.map(|(link, kind)| PlanFlaw::UnmetDemand(graph.ends(link).map(label), kind));
        let moved = conditions.moved(review.parts.iter().map(|part| &part.vertices));
        let moved = moved.zip(conditions.max_moved).filter(|(moved, most)| moved > most);
        let moved = moved.map(|(moved, most)| {
            let [moved, excess] = [moved, moved - most].map(|load| self.loads().as_weight(load));
            PlanFlaw::Moved { moved, excess }
        });
        groups.chain(demands).chain(moved).collect()
    }
}
