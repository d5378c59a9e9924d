//! A point that may be fractional, from a solver's solution or from lines such as `x3 1/3`.

use std::io::Read;

use bondlp_basics::{ErrorKind, Fraction, Id};
use bondlp_emitter::{Solution, SolutionError, Solver, read_solution, text_of};
use bondlp_facets::{ConjectureError, link_named};
use bondlp_graph::{Graph, Problem};

use super::columns::LinkValues;
use super::{DecodeError, contents, size_limit};

/// Characters of a line that an error quotes.
const QUOTED: usize = 60;

/// Why a file holds no point.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum PointFileError {
    /// It cannot be read, or is a solver's file without values for this graph. This is the reason.
    #[error("{0}")]
    File(String),
    /// A line of a list is at fault.
    #[error("line {line}: {fault}")]
    #[non_exhaustive]
    Line {
        /// The line, from 1.
        line: usize,
        /// What is wrong with it.
        fault: String,
    },
    /// A list names no link.
    #[error("it has no coordinate; write lines such as `x3 1/3`, or give a solver's solution")]
    NoCoordinates,
}

impl PointFileError {
    /// Always [`ErrorKind::BadInput`].
    pub fn kind(&self) -> ErrorKind {
        ErrorKind::BadInput
    }
}

impl From<DecodeError> for PointFileError {
    fn from(error: DecodeError) -> Self {
        Self::File(error.to_string())
    }
}

/// A coordinate for each link, from the solution file of any known [`Solver`], or from a list of
/// names and values. A name is `x3` or `x(a,b)`, and a link that is left out is 0. Other columns of
/// a model are passed over.
///
/// # Errors
/// If the file cannot be read, has no values, or names what the graph does not have.
pub fn point_from_file(
    problem: &Problem,
    file: impl Read,
) -> Result<Vec<Fraction>, PointFileError> {
    use SolutionError::{Empty, Malformed, Truncated, Unrecognised};
    let bytes = contents(file, size_limit(problem))?;
    let (text, graph) = (text_of(&bytes), problem.graph());
    match read_solution(&bytes) {
        Ok(solution) if solution.solver != Solver::Other => Ok(of_solver(&solution, &text, graph)?),
        Ok(_)
        | Err(Empty | Unrecognised)
        | Err(Malformed { solver: Solver::Other, .. } | Truncated { solver: Solver::Other, .. }) => {
            of_list(text.trim_start_matches('\u{feff}'), graph)
        }
        Err(error) => Err(DecodeError::from(error).into()),
    }
}

fn of_solver(solution: &Solution, text: &str, graph: &Graph) -> Result<Vec<Fraction>, DecodeError> {
    let (solver, lines) = (solution.solver, Vec::from_iter(text.lines()));
    if !solution.status.has_values() {
        return Err(DecodeError::NoSolution { solver, is_constrained: false });
    }
    if solution.ends_mid_line && solution.values.last().is_some_and(|v| v.line == lines.len()) {
        return Err(SolutionError::Truncated { solver, line: lines.len() }.into());
    }
    let values = LinkValues::listed(solution, graph)?;
    if solution.lists_only_integers && values.iter().next().is_none() {
        return Err(DecodeError::OnlyIntegers);
    }
    let mut point = vec![Fraction::ZERO; graph.link_count()];
    for entry in values.iter() {
        // Only QSopt_ex writes more digits than a float has.
        let line = entry.line.filter(|_| solver == Solver::QsoptEx);
        let exact = line.and_then(|line| lines.get(line - 1)?.rsplit('=').next()?.parse().ok());
        point[entry.link.index()] = exact.or(entry.value.try_into().ok()).unwrap_or(Fraction::ZERO);
    }
    Ok(point)
}

fn of_list(text: &str, graph: &Graph) -> Result<Vec<Fraction>, PointFileError> {
    let mut point = vec![None; graph.link_count()];
    let mut has_begun = false;
    let breaks = if text.contains('\n') { '\n' } else { '\r' };
    for (line, content) in (1..).zip(text.split(breaks)) {
        let fault = |fault: String| PointFileError::Line { line, fault };
        let shown = |text: &str| format!("{:?}", String::from_iter(text.chars().take(QUOTED)));
        let (name, value) = name_and_value(content);
        if content.trim_start().starts_with('#') || name.is_empty() && value.is_empty() {
            continue;
        }
        let number = value.parse::<Fraction>();
        let rest = name.strip_prefix(['x', 'X']);
        let Some(rest) = rest.filter(|rest| rest.starts_with(|c: char| !c.is_alphabetic())) else {
            let is_name = name.starts_with(char::is_alphabetic);
            let is_header = !has_begun && !content.contains(|c: char| c.is_ascii_digit());
            if is_name && number.is_ok() || is_header {
                continue;
            }
            let found = shown(content.trim());
            return Err(fault(format!("expected a name and a value, as in `x3 1/3`, not {found}")));
        };
        has_begun = true;
        let link = link_named(graph, &format!("x{rest}")).map_err(|why| match why {
            ConjectureError::Expected { .. } => {
                fault(format!("{} is no coordinate; write x3 or x(a,b)", shown(name)))
            }
            why => fault(why.to_string()),
        })?;
        let number = number.map_err(|why| fault(format!("the value {} {why}", shown(&value))))?;
        if point[link.index()].replace(number).is_some() {
            return Err(fault(format!("x{} is listed twice; keep one value", link.number())));
        }
    }
    if point.iter().all(Option::is_none) {
        return Err(PointFileError::NoCoordinates);
    }
    Ok(point.into_iter().map(|value| value.unwrap_or(Fraction::ZERO)).collect())
}

/// The two stand apart by spaces or by one of `=,;:`, and may be quoted. The value may have a
/// decimal comma, unless a comma stands before it, and a comment after it.
fn name_and_value(line: &str) -> (&str, String) {
    let is_gap = |c: char| c.is_whitespace() || "=,;:\"".contains(c);
    let line = line.trim_start_matches(is_gap);
    let word = line.find(is_gap).unwrap_or(line.len());
    let closes = |&end: &usize| line[end..].chars().next().is_none_or(is_gap);
    let mut brackets = line.match_indices(')').map(|(place, _)| place + 1);
    let end = line[..word].contains('(').then(|| brackets.find(closes)).flatten();
    let (name, rest) = line.split_at(end.unwrap_or(word));
    let rest = rest.split('#').next().unwrap_or_default();
    let value = rest.trim_matches(is_gap).replace('−', "-");
    let is_in_commas = rest.trim_start_matches([' ', '"']).starts_with(',');
    (name, if is_in_commas && !rest.contains(",\"") { value } else { value.replace(',', ".") })
}

#[cfg(test)]
mod tests {
    use itertools::Itertools;

    use super::*;

    fn read(text: &str) -> Result<String, String> {
        let triangle = Problem::from(Graph::from_pairs(3, [[0, 1], [1, 2], [2, 0]]));
        let point = point_from_file(&triangle, text.as_bytes());
        point.map(|point| point.iter().join(" ")).map_err(|error| error.to_string())
    }

    #[test]
    fn lists_are_read_as_people_write_them_and_solutions_with_their_digits() {
        for text in [
            "x1 1/3\nx3 0.5",
            "\u{feff}# a point\r\n\r\nX3 = 5e-1  # half\r\nx(1, 0): 1/3\r\ny7 2\r\n",
            "name,value\n\"x(0,1)\",1/3,\n,,\nx3,\"0,5\"\n",
            "sep=;\rname;value\rx1;1/3\rx3;0,5\r",
            "status = OPTIMAL\n Value = 1\nVARS:\nx1 = 1/3\nx3 = 1/2\nREDUCED COST:\n",
        ] {
            assert_eq!(read(text).as_deref(), Ok("1/3 0 1/2"), "{text}");
        }
        let cbc = "Optimal - objective value 2\n 0 x1 0.1 0\n 5 y1 1 0\n";
        assert_eq!(read(cbc).as_deref(), Ok("1/10 0 0"));
    }

    #[test]
    fn what_could_be_misread_is_refused() {
        for (text, words) in [
            ("", "no coordinate"),
            ("e1 0.5\n", "no coordinate"),
            ("x1 1\nx4 1\n", "line 2: the graph has no column x4"),
            ("x0 1\n", "numbered from 1"),
            ("x1 1\nx_2 1\n", "\"x_2\" is no coordinate"),
            ("x1 1\nx(1,0) 1\n", "x1 is listed twice"),
            ("x1,0,5\n", "\"0,5\" is not a finite number"),
            ("x1 0.5 x2 0.5\n", "is not a finite number"),
            ("x1\n", "is not a finite number"),
            ("a b 0.5\nx1 1\n", "line 1: expected a name and a value"),
            ("0.5\n0.5\n1\n", "line 1: expected a name and a value"),
            ("Infeasible - objective value 0\n", "gave no solution"),
            ("objective value: 1\nx1 0.33", "truncated"),
        ] {
            assert!(
                read(text).is_err_and(|error| error.contains(words)),
                "{text}: {:?}",
                read(text)
            );
        }
    }
}
