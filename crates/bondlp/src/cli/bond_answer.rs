//! A bond in the user's labels, as `solve`, `decode` and `bonds` show it.

use std::fmt;

use bondlp::{Bond, Decimal, Problem};
use itertools::Itertools;
use serde::ser::{Serialize, SerializeMap, Serializer};

use super::answer::Number;
use super::cut_answer::CutAnswer;
use super::partition_answer::{serialize_conditions, with_sums, write_moved};
use super::text::{self, counted, grouped, shown};

/// Displays as the side and the cut links; the heading with the weight is the command's own.
/// Its JSON keys are `weight`, those of the cut, and `side`; with vertex weights `side_weights`, and
/// with names `part_names`, both for that side and then the other.
pub(crate) struct BondAnswer<'a> {
    pub bond: &'a Bond,
    cut: CutAnswer<'a>,
    problem: &'a Problem,
}

impl<'a> BondAnswer<'a> {
    pub(crate) fn new(problem: &'a Problem, bond: &'a Bond, full: bool) -> Self {
        let cut = CutAnswer::new(problem.graph(), bond.links(), full);
        Self { bond, cut, problem }
    }

    /// The sums of the requirements on its side and on the other.
    fn sums(&self) -> [Vec<(String, Decimal)>; 2] {
        if !self.problem.has_conditions() {
            return Default::default();
        }
        [self.bond.side(), &self.bond.other_side(self.problem)]
            .map(|side| self.problem.required_sums(side))
    }

    /// The weight, the columns and the side, with tabs between them.
    pub(crate) fn line(&self) -> String {
        format!(
            "{}\t{}\t{}",
            self.bond.exact_weight(),
            self.cut.columns(),
            text::labels(self.cut.graph, self.bond.side(), usize::MAX)
        )
    }
}

impl fmt::Display for BondAnswer<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let side = self.bond.side();
        if side.is_empty() {
            return writeln!(f, "It is the empty cut.");
        }
        let all = counted(self.cut.graph.vertex_count(), "vertex");
        let names = self.bond.side_names(self.problem);
        let [name, other_name] =
            names.map(|name| name.map(|name| format!(" ({})", shown(name))).unwrap_or_default());
        writeln!(
            f,
            "One side{name}, {} of {all}: {}",
            grouped(side.len()),
            text::labels(self.cut.graph, side, self.cut.most)
        )?;
        if self.problem.weighs_sides() {
            let ([own, other], [sums, other_sums]) =
                (self.bond.side_weights(), self.sums().map(|sums| with_sums(&sums)));
            writeln!(
                f,
                "It weighs {own}{sums}, and the other side{other_name} {other}{other_sums}."
            )?;
        }
        write_moved(f, self.bond.moved())?;
        self.cut.write(f, side.len())
    }
}

impl Serialize for BondAnswer<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let side =
            self.bond.side().iter().map(|&vertex| self.cut.graph.label(vertex)).collect_vec();
        let mut map = serializer.serialize_map(None)?;
        map.serialize_entry("weight", &Number(self.bond.exact_weight()))?;
        self.cut.serialize_into(&mut map)?;
        map.serialize_entry("side", &side)?;
        if self.problem.weighs_sides() {
            map.serialize_entry("side_weights", &self.bond.side_weights().map(Number))?;
        }
        let (names, [own, other]) = (self.bond.side_names(self.problem), self.sums());
        if names != [None; 2] {
            map.serialize_entry("part_names", &names)?;
        }
        serialize_conditions(&mut map, &[&own, &other], self.bond.moved())?;
        map.end()
    }
}
