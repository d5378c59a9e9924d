//! The CSV of `solve -o` and `decode -o`: each vertex with its side or part, to be joined to a map or
//! a spreadsheet.

use std::io::Write;
use std::path::{Path, PathBuf};

use anyhow::{Result, bail};
use bondlp::{Bond, Decimal, Id, Problem, Review, VertexId};

use super::answer::{Answer, Reply};
use super::csv_text::{self, Cell};
use super::input::Question;
use super::status::Status;
use super::{output_file, text};

#[derive(clap::Args)]
pub(crate) struct SideTable {
    /// Also write each vertex with its side or part, as CSV; - prints that alone
    #[arg(short, long, value_name = "FILE.csv")]
    output: Option<PathBuf>,
}

impl SideTable {
    /// Whether one is asked for. Call it before the work, as it refuses a name of another kind.
    pub(crate) fn is_wanted(&self) -> Result<bool> {
        let Some(path) = &self.output else { return Ok(false) };
        if path.extension().is_some_and(|extension| !extension.eq_ignore_ascii_case("csv")) {
            bail!("-o writes CSV, so end {} in .csv; `bondlp emit` writes models", path.display());
        }
        Ok(true)
    }

    /// Writes any table, and then prints the answer unless the table has taken its place.
    pub(crate) fn write_with(
        &self,
        answer: &impl Answer,
        json: bool,
        inputs: &[&Path],
        fill: &dyn Fn(&mut dyn Write) -> Result<()>,
    ) -> Result<Status> {
        if let Some(path) = &self.output {
            output_file::write(Some(path), inputs, fill)?;
            if path == Path::new("-") {
                answer.notes().iter().for_each(text::note);
                return Ok(answer.status());
            }
        }
        Reply::quiet(json, None).render(answer)?.print()
    }
}

/// Side 1 is the one that the answer lists. A vertex outside the bond's component has none.
pub(crate) fn write(problem: &Problem, bond: &Bond, out: &mut dyn Write) -> Result<()> {
    let weight = |vertex| problem.vertex_weight(vertex);
    let ([own, other], rest) = (bond.side_names(problem), bond.other_side(problem));
    let sets = vec![(0, other, &rest[..]), (1, own, bond.side())];
    let table = Table { noun: "side", sets, has_plan_names: bond.moved().is_some() };
    table.write(problem, problem.weighs_sides().then_some(&weight), out)
}

/// Parts count from 1.
pub(crate) fn write_parts(question: &Question, review: &Review, out: &mut dyn Write) -> Result<()> {
    let sets =
        (1..).zip(&review.parts).map(|(k, part)| (k, part.name.as_deref(), &part.vertices[..]));
    let table = Table { noun: "part", sets: sets.collect(), has_plan_names: review.has_plan_names };
    let weight = |vertex| match question {
        Question::Bond(problem) => problem.vertex_weight(vertex),
        Question::Partition(problem) => problem.vertex_weight(vertex),
    };
    table.write(question.links(), Some(&weight), out)
}

/// The names of a plan take the place of the numbers. Those of groups get a last column.
struct Table<'a> {
    noun: &'static str,
    /// Each with its number and its name.
    sets: Vec<(usize, Option<&'a str>, &'a [VertexId])>,
    has_plan_names: bool,
}

impl Table<'_> {
    /// A vertex that is left out has empty cells.
    fn write(
        &self,
        problem: &Problem,
        weight: Option<&dyn Fn(VertexId) -> Decimal>,
        out: &mut dyn Write,
    ) -> Result<()> {
        let (graph, noun) = (problem.graph(), self.noun);
        let names = self.sets.iter().filter_map(|&(_, name, _)| name);
        let has_name_column = !self.has_plan_names && names.clone().next().is_some();
        let cells = self.sets.iter().map(|&(number, name, _)| {
            let name = name.map_or_else(|| format!("{noun} {number}"), name_cell);
            if self.has_plan_names { [name, String::new()] } else { [number.to_string(), name] }
        });
        let cells: Vec<_> = cells.collect();
        let none = [String::new(), String::new()];
        let mut cells_of = vec![&none; graph.vertex_count()];
        for ((_, _, set), cells) in self.sets.iter().zip(&cells) {
            set.iter().for_each(|vertex| cells_of[vertex.index()] = cells);
        }
        csv_text::begin(graph.vertices().map(|vertex| graph.label(vertex)).chain(names), out)?;
        write!(out, "vertex,{noun}{}", if weight.is_some() { ",weight" } else { "" })?;
        if has_name_column { writeln!(out, ",{noun}_name") } else { writeln!(out) }?;
        for (vertex, [part, name]) in graph.vertices().zip(cells_of) {
            write!(out, "{},{part}", Cell(graph.label(vertex)))?;
            match weight {
                Some(_) if problem.is_left_out(vertex) => write!(out, ",")?,
                Some(weight) => write!(out, ",{}", weight(vertex))?,
                None => {}
            }
            if has_name_column { writeln!(out, ",{name}") } else { writeln!(out) }?;
        }
        Ok(())
    }
}

/// A plan's numbers stay numbers.
fn name_cell(name: &str) -> String {
    if name.bytes().all(|byte| byte.is_ascii_digit()) {
        name.to_owned()
    } else {
        Cell(name).to_string()
    }
}
