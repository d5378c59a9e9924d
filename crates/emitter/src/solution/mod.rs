//! Solution files, recognised by their content.

mod cbc;
mod cplex;
mod glpk;
mod highs;
mod lines;
mod listing;
mod lp_solve;
mod qsopt;

use std::borrow::Cow;
use std::fmt;

use bondlp_basics::ErrorKind;

use lines::Lines;

/// Every start that could pass for a solution says so in one of its first two lines.
pub(crate) const START_MARK: &str = "A start by bondlp";

/// The program whose kind of file a [`Solution`] was read from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Solver {
    /// HiGHS, in its raw, sparse or pretty style.
    Highs,
    /// CBC's `solu`.
    Cbc,
    /// GLPK's `-w` or `-o`.
    Glpk,
    /// SCIP's `write solution`.
    Scip,
    /// Gurobi's `.sol`.
    Gurobi,
    /// CPLEX's XML `.sol`.
    Cplex,
    /// QSopt_ex's `-O`.
    QsoptEx,
    /// What lp_solve prints.
    LpSolve,
    /// Any other list of `name value` lines.
    Other,
}

/// What a solver says of its result.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Status {
    /// The values are optimal, within the solver's tolerances.
    Optimal,
    /// There are values, but the solver stopped early or its file has no status.
    Unproved,
    /// The model has no solution.
    Infeasible,
    /// The objective has no limit.
    Unbounded,
    /// There are no values, and the file does not say for certain why.
    NoSolution,
}

/// How a file refers to a column.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum ColumnKey {
    /// By its name.
    Name(Box<str>),
    /// By its place in the model, from 0.
    Position(usize),
}

/// One column's value.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Value {
    /// The column.
    pub column: ColumnKey,
    /// Its value, which is finite.
    pub value: f64,
    /// The line of the file, from 1.
    pub line: usize,
}

/// What a solution file says. Nothing in it has been checked against a model.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Solution {
    /// Whose kind of file it is.
    pub solver: Solver,
    /// The status.
    pub status: Status,
    /// The objective value, if the file has one and has values.
    pub objective: Option<f64>,
    /// The values in the file's order. Empty unless the status [has values](Status::has_values),
    /// though some solvers list numbers for an infeasible model too.
    pub values: Vec<Value>,
    /// Whether this kind of file lists every column. If not, a missing column is 0.
    pub lists_zeros: bool,
    /// Whether the file leaves out the continuous columns, as MIP starts do.
    pub lists_only_integers: bool,
    /// The rows and columns that the solver marks as outside their bounds, with their values.
    pub violated: Vec<Value>,
    /// Whether the file stops inside a line. Several kinds of file have no closing mark, and this
    /// is then the only sign that one was cut short.
    pub ends_mid_line: bool,
}

/// Why a file is no [`Solution`].
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum SolutionError {
    /// There is nothing but white space.
    #[error("the file is empty; see whether the solver could read the model")]
    Empty,
    /// It is none of the known kinds.
    #[error(
        "this is no solution file of HiGHS, CBC, GLPK, SCIP, Gurobi, CPLEX, QSopt_ex or lp_solve, \
         and no list of `name value` lines"
    )]
    Unrecognised,
    /// It was written for a solver, and not by one.
    #[error("this is the start that bondlp wrote for a solver; give the solver's own solution")]
    OwnStart,
    /// It stops too soon.
    #[error("line {line}: the {solver} solution is truncated; write or copy the file again")]
    Truncated {
        /// Whose kind of file it is.
        solver: Solver,
        /// Its last line, from 1.
        line: usize,
    },
    /// A line is not what belongs there.
    #[error("line {line}: the {solver} solution should have {expected} here, but has {found:?}")]
    Malformed {
        /// Whose kind of file it is.
        solver: Solver,
        /// The line, from 1.
        line: usize,
        /// What belongs there.
        expected: &'static str,
        /// The start of what is there.
        found: String,
    },
}

impl SolutionError {
    /// Always [`ErrorKind::BadInput`].
    pub fn kind(&self) -> ErrorKind {
        ErrorKind::BadInput
    }
}

/// Reads a solution file of any known [`Solver`], in UTF-8 or UTF-16, in linear time.
///
/// ```
/// # use bondlp_emitter::{ColumnKey, Solver, Status, read_solution};
/// let solution = read_solution(b"Optimal - objective value 3.0\n 1 x2 1 0\n")?;
/// assert_eq!((solution.solver, solution.status), (Solver::Cbc, Status::Optimal));
/// assert_eq!(solution.values[0].column, ColumnKey::Name("x2".into()));
/// # Ok::<(), bondlp_emitter::SolutionError>(())
/// ```
///
/// # Errors
/// If the file is of no known kind, is cut short, or has a line that does not belong.
pub fn read_solution(file: &[u8]) -> Result<Solution, SolutionError> {
    let text = text_of(file);
    let text = text.trim_start_matches('\u{feff}');
    let first = text.lines().map(str::trim).find(|line| !line.is_empty());
    let first = first.ok_or(SolutionError::Empty)?;
    if text.lines().take(2).any(|line| line.contains(START_MARK)) {
        return Err(SolutionError::OwnStart);
    }
    let begins = |starts: &[&str]| starts.iter().any(|start| first.starts_with(start));
    let lines = |solver| Lines::new(text, solver);
    let mut solution = if begins(&["Model status"]) {
        highs::read_raw(lines(Solver::Highs))
    } else if first == "Columns" {
        highs::read_pretty(lines(Solver::Highs))
    } else if first.contains(cbc::OBJECTIVE) {
        cbc::read(lines(Solver::Cbc))
    } else if begins(&["c Problem:", "s bas ", "s mip ", "s ipt "]) {
        glpk::read_raw(lines(Solver::Glpk))
    } else if begins(&["Problem:"]) {
        glpk::read_report(lines(Solver::Glpk))
    } else if begins(&["solution status:", "objective value:", "no solution available"]) {
        listing::read_scip(lines(Solver::Scip))
    } else if begins(&["# Solution for model", "# Objective value"]) {
        listing::read_plain(lines(Solver::Gurobi))
    } else if begins(&["<"]) && text.contains("<CPLEXSolution") {
        cplex::read(text)
    } else if begins(&["status = "]) {
        qsopt::read(lines(Solver::QsoptEx))
    } else if lp_solve::recognises(text) {
        lp_solve::read(lines(Solver::LpSolve))
    } else if listing::recognises_plain(text) {
        listing::read_plain(lines(Solver::Other))
    } else {
        Err(SolutionError::Unrecognised)
    }?;
    solution.ends_mid_line = !text.ends_with('\n');
    Ok(solution)
}

/// The text of a solution file. PowerShell redirects a program's output as UTF-16.
pub fn text_of(file: &[u8]) -> Cow<'_, str> {
    let unit = match file {
        [0xff, 0xfe, ..] => u16::from_le_bytes,
        [0xfe, 0xff, ..] => u16::from_be_bytes,
        _ => return String::from_utf8_lossy(file),
    };
    let units: Vec<u16> = file.as_chunks().0.iter().map(|&pair| unit(pair)).collect();
    String::from_utf16_lossy(&units).into()
}

impl Solution {
    fn new(solver: Solver, status: Status) -> Self {
        Self {
            solver,
            status,
            objective: None,
            values: Vec::new(),
            lists_zeros: false,
            lists_only_integers: false,
            violated: Vec::new(),
            ends_mid_line: false,
        }
    }
}

impl Status {
    /// Whether the file's values are meant as a solution.
    pub fn has_values(self) -> bool {
        matches!(self, Self::Optimal | Self::Unproved)
    }

    /// The status in a solver's own words, which are much alike. Any other words are a reason for
    /// stopping early.
    fn from_words(words: &str) -> Self {
        let words = words.to_ascii_lowercase();
        let says = |phrases: &[&str]| phrases.iter().any(|phrase| words.contains(phrase));
        if says(&["optimal"]) && !says(&["non-optimal", "sub-optimal", "suboptimal"]) {
            Self::Optimal
        } else if says(&["or unbounded", "undefined", "intermediate", "no integer solution"]) {
            Self::NoSolution
        } else if says(&["infeasible", "integer empty"]) {
            Self::Infeasible
        } else if says(&["unbounded"]) {
            Self::Unbounded
        } else {
            Self::Unproved
        }
    }

    /// This status, in a file that turns out to have no values.
    fn without_values(self) -> Self {
        if self.has_values() { Self::NoSolution } else { self }
    }
}

impl fmt::Display for Solver {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Highs => "HiGHS",
            Self::Cbc => "CBC",
            Self::Glpk => "GLPK",
            Self::Scip => "SCIP",
            Self::Gurobi => "Gurobi",
            Self::Cplex => "CPLEX",
            Self::QsoptEx => "QSopt_ex",
            Self::LpSolve => "lp_solve",
            Self::Other => "plain",
        })
    }
}
