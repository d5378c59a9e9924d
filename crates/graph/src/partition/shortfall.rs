//! The conditions that one sum for each part refutes.

use bondlp_basics::{Decimal, Total};
use num_bigint::BigInt;

use super::PartitionProblem;
use crate::{Quantity, VertexId};

/// Why a condition cannot be met. `name` is that of a requirement, or `None` for the vertex weights.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Shortfall {
    /// The ranges of the parts do not add up to the total.
    #[error(
        "{} adds up to {total}, but the ranges of the parts add up to {} {limit}", what(.name),
        if .total < .limit { "at least" } else { "at most" }
    )]
    #[non_exhaustive]
    Total {
        /// What is added up.
        name: Option<String>,
        /// Its sum over all vertices.
        total: Decimal,
        /// The sum of the lower ends, or of the upper ends.
        limit: Decimal,
    },
    /// A part's range holds no sum that vertices can have.
    #[error("no sum of {} lies in the range of part {part}", what(.name))]
    #[non_exhaustive]
    EmptyRange {
        /// What is added up.
        name: Option<String>,
        /// The part, counted from 1.
        part: usize,
    },
    /// The part of a vertex, or of its group, is out of range whatever else it holds.
    #[error(
        "in the part of {}{label:?}, {} adds up to {} {sum}, and its range {} at {limit}",
        if *.has_group { "the group of " } else { "" }, what(.name),
        if .sum > .limit { "at least" } else { "at most" },
        if .sum > .limit { "ends" } else { "begins" }
    )]
    #[non_exhaustive]
    Forced {
        /// What is added up.
        name: Option<String>,
        /// The label of the vertex.
        label: String,
        /// Whether it stands for its group.
        has_group: bool,
        /// The sum that comes nearest to the range.
        sum: Decimal,
        /// The end of the range.
        limit: Decimal,
    },
    /// More parts need some of a quantity than there are vertices that have any.
    #[error("{parts} parts each need some of {}, but it lies in only {holders} of the vertices", what(.name))]
    #[non_exhaustive]
    FewHolders {
        /// What is needed.
        name: Option<String>,
        /// The vertices that have some.
        holders: usize,
        /// The parts that need some.
        parts: usize,
    },
    /// The ranges or the groups move more weight than may leave the plan.
    #[error(
        "the ranges and groups move a weight of at least {least} from the plan, and at most {most} may move"
    )]
    #[non_exhaustive]
    Moved {
        /// What must move.
        least: Decimal,
        /// The limit.
        most: Decimal,
    },
}

impl Shortfall {
    /// What it means for the caller.
    pub fn kind(&self) -> bondlp_basics::ErrorKind {
        bondlp_basics::ErrorKind::CheckFailed
    }
}

pub(super) fn what(name: &Option<String>) -> String {
    name.as_ref().map_or_else(|| "the vertex weight".to_owned(), |name| format!("{name:?}"))
}

/// The multiples of `divisor` in a range.
pub(super) fn rounded_inwards([low, high]: [i128; 2], divisor: i128) -> [i128; 2] {
    [low + (-low).rem_euclid(divisor), high - high.rem_euclid(divisor)]
}

impl PartitionProblem {
    /// There must be no more parts than vertices.
    pub(super) fn shortfall(&self) -> Option<Shortfall> {
        let mut binding = self.conditions().quantities.iter().filter(|q| q.is_binding());
        let of_quantity = |quantity| self.of_ranges(quantity).or_else(|| self.of_members(quantity));
        binding.find_map(of_quantity).or_else(|| self.of_moves())
    }

    fn of_ranges(&self, quantity: &Quantity) -> Option<Shortfall> {
        let (loads, name, divisor) =
            (&quantity.loads, quantity.name.clone(), quantity.loads.divisor());
        let ranges = (0..self.parts()).map(|part| rounded_inwards(quantity.range(part), divisor));
        let holders = loads.of_vertex.values().iter().filter(|&&load| load > 0).count();
        let parts = ranges.clone().filter(|&[least, _]| least > 0).count();
        if holders < parts {
            return Some(Shortfall::FewHolders { name, holders, parts });
        }
        if let Some(part) = ranges.clone().position(|[least, most]| least > most) {
            return Some(Shortfall::EmptyRange { name, part: part + 1 });
        }
        let [least, most] = [0, 1].map(|end| ranges.clone().map(|r| BigInt::from(r[end])).sum());
        let limit = BigInt::from(loads.total).max(least).min(most);
        let (total, limit) =
            (loads.as_weight(loads.total), Total::new(limit, loads.unit).truncated());
        (limit != total).then_some(Shortfall::Total { name, total, limit })
    }

    fn of_members(&self, quantity: &Quantity) -> Option<Shortfall> {
        let loads = &quantity.loads;
        // What the members alone add to the least and to the most that any set can weigh.
        let signed = |members: &[VertexId]| {
            let each = members.iter().map(|&vertex| loads.of_vertex[vertex]);
            [each.clone().map(|load| load.min(0)).sum(), each.map(|load| load.max(0)).sum::<i128>()]
        };
        let check = |members: &[VertexId], free: [i128; 2], [low, high]: [i128; 2], has_group| {
            let [least, most] = free.map(|free| free + loads.sum(members.iter().copied()));
            let ends =
                (least > high).then_some([least, high]).or((most < low).then_some([most, low]));
            let [sum, limit] = ends?.map(|load| loads.as_weight(load));
            let label = self.graph().label(members[0]).to_owned();
            Some(Shortfall::Forced { name: quantity.name.clone(), label, has_group, sum, limit })
        };
        let (all, hull) = (loads.clamped(None, None), quantity.hull());
        let without = |members: &[VertexId]| [0, 1].map(|end| all[end] - signed(members)[end]);
        let ungrouped = without(&self.groups().concat());
        let mut groups = self.groups().iter().enumerate();
        let mut kept = self.graph().vertices().filter(|&vertex| !self.links().is_left_out(vertex));
        kept.find_map(|vertex| check(&[vertex], without(&[vertex]), hull, false)).or_else(|| {
            groups.find_map(|(part, group)| check(group, ungrouped, quantity.range(part), true))
        })
    }

    /// A vertex that moves lowers one part and raises one, each by what it counts.
    fn of_moves(&self) -> Option<Shortfall> {
        let conditions = self.conditions();
        let (plan, most) = conditions.plan.as_ref().zip(conditions.max_moved)?;
        let weights = conditions.weights();
        let mut sums = vec![0; self.parts()];
        for (vertex, part) in plan.iter().filter_map(|(vertex, &part)| Some((vertex, part?))) {
            sums[part] += weights.loads.of_vertex[vertex];
        }
        let excesses = sums.iter().enumerate().map(|(part, &sum)| weights.excess(part, sum));
        let [above, below] = [1, -1].map(|sign: i128| {
            excesses.clone().map(|excess| (sign * excess).max(0)).fold(0, i128::saturating_add)
        });
        let least = above.max(below).min(weights.loads.size).max(conditions.moved(self.groups())?);
        let as_weight = |load| weights.loads.as_weight(load);
        (least > most).then(|| Shortfall::Moved { least: as_weight(least), most: as_weight(most) })
    }
}
