//! The balance and the conditions. A balance is two rows on the columns s of a side or a part, with the
//! vertex weights w as whole numbers:
//!
//! ```text
//! least  <=  sum of w_v s_v  <=  most
//! ```
//!
//! If the first side has a range of its own, side 1 has either that or its mirror image, which is as
//! wide. A binary t says that side 1 is the first, and shifts the range by their distance d:
//!
//! ```text
//! total - most  <=  sum of w_v s_v  -  d t  <=  total - least          d = least + most - total
//! ```
//!
//! With groups, t is the side of the first group. Each requirement has such rows too, with the same t.
//!
//! With a plan, let W be the weight of its first part, without signs. The weight that moves is W, plus
//! that of the first side's vertices from the second part, less that of those from the first. So its
//! limit is one more range of the first side. With a column a_vj for each vertex and part, it is
//!
//! ```text
//! sum of |w_v| (1 - a_(v, plan of v))  <=  limit
//! ```
//!
//! Numbers too long for a coefficient are written digit by digit in base B, as in long addition. With
//! a carry c_i >= 0 out of each digit but the last, `sum of w_v s_v <= h` becomes
//!
//! ```text
//! sum of (digit i of w_v) s_v  +  c_(i-1)  -  B c_i  <=  digit i of h
//! ```
//!
//! Times B^i these rows add up to the original, and the carries of long addition satisfy them. So
//! they are exact, and the carries need not be integer columns.

use std::borrow::Cow;
use std::fmt;

use bondlp_basics::{Id, IdVec};
use bondlp_graph::{Conditions, Loads, PartitionProblem, Problem, VertexId};
use bondlp_model::{ColumnId, Domain, Model, Name, Relation, RowId};
use itertools::Itertools;
use num_integer::Integer;

use crate::cone::times;
use crate::names::*;
use crate::sides::Sides;

const BASE: i32 = 1_000_000;
/// Most solvers take a column for whole that is within 1 / this of a whole number.
const INTEGRALITY: i128 = 100_000;

/// Vertex weights so large that a solver's tolerances can hide a whole unit of them, where that
/// matters: the range is narrow, or they are larger still.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct BalanceWarning {
    /// The largest vertex weight, as a multiple of the largest number that divides them all.
    pub largest: u128,
}

impl fmt::Display for BalanceWarning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "the balance counts vertex weights of up to {} units, so a solver's tolerances may let it \
             call a solution optimal that is worse or out of balance; round the vertex weights to 4 \
             digits",
            self.largest
        )
    }
}

/// What a balance has added to a model beside its rows.
#[derive(Clone, Debug, Default)]
pub(crate) struct BalanceRows {
    /// Each carry, with the row that it leaves. Lower digits come first.
    carries: Vec<(RowId, ColumnId)>,
    /// The column t, unless it is a vertex's side.
    first_side: Option<ColumnId>,
    pub warning: Option<BalanceWarning>,
}

/// A range of weights, rounded inwards to multiples of the weights' divisor and counted in those.
fn reduced([least, most]: [i128; 2], divisor: i128) -> [i128; 2] {
    [-(-least).div_euclid(divisor), most.div_euclid(divisor)]
}

/// What a row limits.
#[derive(Clone, Copy)]
enum Sum {
    Weight,
    /// With its number, from 1.
    Requirement(u32),
    Moved,
}

impl Sum {
    fn of_quantity(index: usize) -> Self {
        if index == 0 { Self::Weight } else { Self::Requirement(index as u32) }
    }

    /// The names of the row and of the carry for one digit of the least or the most. `part` comes
    /// with the number of parts.
    fn names(self, is_most: bool, part: Option<[u32; 2]>, place: u32) -> [Name; 2] {
        let [least, most]: [[Role; 2]; 2] = match (self, part) {
            (Self::Weight, None) => [[&LEAST_WEIGHT, &LEAST_CARRY], [&MOST_WEIGHT, &MOST_CARRY]],
            (Self::Weight, Some(_)) => {
                [[&PART_LEAST_WEIGHT, &PART_LEAST_CARRY], [&PART_MOST_WEIGHT, &PART_MOST_CARRY]]
            }
            (Self::Requirement(_), _) => {
                [[&REQUIRE_LEAST, &REQUIRE_LEAST_CARRY], [&REQUIRE_MOST, &REQUIRE_MOST_CARRY]]
            }
            (Self::Moved, _) => [[&MOVED_TURNED, &MOVED_TURNED_CARRY], [&MOVED, &MOVED_CARRY]],
        };
        (if is_most { most } else { least }).map(|role| match (self, part) {
            (Self::Requirement(number), None) => role.numbers(number, place),
            (Self::Requirement(number), Some([part, parts])) => {
                role.numbers(number, place * parts + part + 1)
            }
            (_, None) => role.number(place),
            (_, Some([part, _])) => role.numbers(part + 1, place),
        })
    }
}

/// Each sum that is limited, with its weights and the range of the first side.
fn first_sides(problem: &Problem) -> Vec<(Sum, Cow<'_, Loads>, [i128; 2])> {
    let Some(conditions) = problem.conditions() else {
        let balance = problem.loads().and_then(|loads| Some((loads, loads.first_side?)));
        return Vec::from_iter(
            balance.map(|(loads, range)| (Sum::Weight, Cow::Borrowed(loads), range)),
        );
    };
    let binding = conditions.quantities.iter().enumerate().filter(|(_, q)| q.is_binding());
    let sums =
        binding.map(|(i, q)| (Sum::of_quantity(i), Cow::Borrowed(&q.loads), q.first_of_two()));
    let moved = conditions.plan.as_ref().zip(conditions.max_moved).map(|(plan, limit)| {
        let mut loads = conditions.weights().loads.clone();
        let sign = |part| if part == Some(0) { -1 } else { 1 };
        loads.of_vertex =
            plan.iter().map(|(v, &of)| sign(of) * conditions.cost_of_moving(v)).collect();
        loads.total = loads.sum(plan.ids());
        let unmoved = (loads.total - loads.size) / 2;
        (Sum::Moved, Cow::Owned(loads), [unmoved, unmoved + limit])
    });
    sums.chain(moved).collect()
}

impl BalanceRows {
    /// Adds nothing if every cut is in balance.
    pub(crate) fn of_sides(model: &mut Model, problem: &Problem, sides: Sides) -> Self {
        let mut rows = Self::default();
        for (sum, loads, range) in first_sides(problem) {
            let divisor = loads.divisor();
            let ([least, most], total) = (reduced(range, divisor), loads.total / divisor);
            let terms = loads.of_vertex.iter().map(|(v, load)| (sides.column(v), load / divisor));
            let mut terms = terms.collect_vec();
            let shift = least + most - total;
            match problem.groups().first() {
                _ if shift == 0 => {}
                Some(first) => terms[first[0].index()].1 -= shift,
                None => {
                    let add = || model.add_column(FIRST_SIDE.number(0), Domain::Binary);
                    terms.push((*rows.first_side.get_or_insert_with(add), -shift));
                }
            }
            rows.add_range(model, &terms, [total - most, total - least].map(Some), sum, None);
            rows.warn_of(&loads, range);
        }
        rows
    }

    /// `column` gives that of a vertex in a part.
    pub(crate) fn of_parts(
        model: &mut Model,
        problem: &PartitionProblem,
        column: impl Fn(VertexId, usize) -> ColumnId,
    ) -> Self {
        let (mut rows, conditions, parts) =
            (Self::default(), problem.conditions(), problem.parts());
        let binding = conditions.quantities.iter().enumerate().filter(|(_, q)| q.is_binding());
        for ((index, quantity), part) in binding.cartesian_product(0..parts) {
            let (loads, range, divisor) =
                (&quantity.loads, quantity.range(part), quantity.loads.divisor());
            let terms = loads.of_vertex.iter().map(|(v, load)| (column(v, part), load / divisor));
            let open = [-1, 1].map(|sign| (loads.total + sign * loads.size) / 2);
            let end = |end: usize| {
                (index == 0 || range[end] != open[end]).then(|| reduced(range, divisor)[end])
            };
            let part = Some([part as u32, parts as u32]);
            rows.add_range(
                model,
                &terms.collect_vec(),
                [0, 1].map(end),
                Sum::of_quantity(index),
                part,
            );
            rows.warn_of(loads, range);
        }
        rows.limit_moves(model, conditions, column);
        rows
    }

    fn limit_moves(
        &mut self,
        model: &mut Model,
        conditions: &Conditions,
        column: impl Fn(VertexId, usize) -> ColumnId,
    ) {
        let Some((plan, limit)) = conditions.plan.as_ref().zip(conditions.max_moved) else {
            return;
        };
        let (loads, divisor) = (&conditions.weights().loads, conditions.weights().loads.divisor());
        let stays = |(v, &part): (_, &Option<_>)| {
            Some((column(v, part?), -conditions.cost_of_moving(v) / divisor))
        };
        let most = Some((limit - loads.size).div_euclid(divisor));
        self.add_range(
            model,
            &plan.iter().filter_map(stays).collect_vec(),
            [None, most],
            Sum::Moved,
            None,
        );
        self.warn_of(loads, [0, limit]);
    }

    fn warn_of(&mut self, loads: &Loads, [least, most]: [i128; 2]) {
        let sizes = loads.of_vertex.values().iter().map(|load| load.abs());
        let largest = sizes.max().unwrap_or(0) / loads.divisor();
        let is_narrow = most - least <= loads.size / (INTEGRALITY / 10);
        if largest >= if is_narrow { INTEGRALITY / 2 } else { INTEGRALITY * 100 } {
            self.warning.get_or_insert(BalanceWarning { largest: largest.unsigned_abs() });
        }
    }

    fn add_range(
        &mut self,
        model: &mut Model,
        terms: &[(ColumnId, i128)],
        ends: [Option<i128>; 2],
        sum: Sum,
        part: Option<[u32; 2]>,
    ) {
        for (sign, limit) in [-1, 1].into_iter().zip(ends).filter_map(|(s, end)| Some((s, end?))) {
            let terms = terms.iter().map(|&(column, load)| (column, sign * load)).collect();
            let names = |place| sum.names(sign > 0, part, place);
            add_in_digits(model, names, terms, sign * limit, &mut self.carries);
        }
    }

    /// Sets the column t, once the sides are set.
    pub(crate) fn lift_first_side(
        &self,
        problem: &Problem,
        sides: Sides,
        values: &mut IdVec<ColumnId, u32>,
    ) {
        let Some(first_side) = self.first_side else { return };
        let side =
            problem.graph().vertices().filter(|&v| values[sides.column(v)] == 1).collect_vec();
        let holds = |(_, loads, [least, most]): &(Sum, Cow<'_, Loads>, [i128; 2])| {
            (least..=most).contains(&&loads.sum(side.iter().copied()))
        };
        values[first_side] = first_sides(problem).iter().all(holds).into();
    }

    /// Sets the carries, once all other columns are set.
    pub(crate) fn lift_carries(&self, model: &Model, values: &mut IdVec<ColumnId, u32>) {
        for &(row, carry) in &self.carries {
            let row = model.row(row);
            let terms =
                row.terms.iter().map(|&(column, a)| i64::from(a) * i64::from(values[column]));
            let excess = terms.sum::<i64>() - i64::from(row.rhs);
            values[carry] = Integer::div_ceil(&excess, &BASE.into()) as u32;
        }
    }
}

/// Adds `terms <= limit`.
fn add_in_digits(
    model: &mut Model,
    names: impl Fn(u32) -> [Name; 2],
    mut terms: Vec<(ColumnId, i128)>,
    mut limit: i128,
    carries: &mut Vec<(RowId, ColumnId)>,
) {
    let take_digit = |number: &mut i128| {
        let digit;
        (*number, digit) = number.div_mod_floor(&BASE.into());
        digit as i32
    };
    let mut carried = None;
    for place in 1.. {
        let narrowed = terms.iter().map(|&(side, load)| Some((side, i32::try_from(load).ok()?)));
        if let (Some(terms), Ok(limit)) = (narrowed.collect::<Option<Vec<_>>>(), limit.try_into()) {
            let terms = terms.into_iter().chain(times(1, carried));
            model.add_row(names(0)[0], terms, Relation::AtMost, limit);
            return;
        }
        let [row_name, carry_name] = names(place);
        let carry = model.add_column(carry_name, Domain::NonNegative);
        let digits = terms.iter_mut().map(|(side, load)| (*side, take_digit(load))).collect_vec();
        let digits = digits.into_iter().chain(times(1, carried)).chain([(carry, -BASE)]);
        let limit = take_digit(&mut limit);
        carries.push((model.add_row(row_name, digits, Relation::AtMost, limit), carry));
        carried = Some(carry);
    }
}
