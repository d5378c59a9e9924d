//! A solver's answer, as a bond or a partition that has been checked against the graph.
//!
//! Only the columns `xk` are read, so it does not matter which construction made the model.

mod columns;
mod error;
mod objective;
mod parts;
mod point;

use std::io::Read;
use std::time::Duration;

use bondlp_emitter::{ColumnKey, Solution, Status, Value, read_solution};
use bondlp_graph::{Bond, LinkId, Problem};
use bondlp_max_bond::{SolveError, SolveOptions};
use bondlp_partition::solve;
use flate2::read::MultiGzDecoder;

pub use bondlp_emitter::{SolutionError, Solver};
use columns::LinkValues;
pub use error::{ColumnValue, DecodeError, Mismatch};
pub use parts::{DecodedPartition, partition_from_file, partition_from_values};
pub use point::{PointFileError, point_from_file};

/// A file may have this many bytes, and [`BYTES_PER_LINK`] more for each link.
const BYTES: u64 = 500_000_000;
const BYTES_PER_LINK: u64 = 2000;

/// How to decode a file.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct DecodeOptions {
    /// Accept an objective value that is not the bond's weight, as of a model whose objective was
    /// changed.
    pub any_objective: bool,
    /// For the search that checks a solver's word that the model is infeasible. By default it has
    /// five seconds.
    pub search: SolveOptions,
}

impl Default for DecodeOptions {
    fn default() -> Self {
        let mut search = SolveOptions::default();
        search.time_limit = Duration::from_secs(5);
        Self { any_objective: false, search }
    }
}

/// What a solution file holds.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Decoded {
    /// The bond, with its exact weight.
    pub bond: Bond,
    /// Whose kind of file it is.
    pub solver: Solver,
    /// Whether the file calls the solution optimal. That claim is not checked.
    pub solver_says_optimal: bool,
    /// The names of the rows and columns that the file marks as outside their bounds. The bond is
    /// sound all the same, but it may break a row that was added to the model.
    pub violated: Vec<String>,
}

/// The bond that a value for each column describes. Values after those of the links are ignored.
///
/// # Errors
/// If there are too few values, or they are fractional or no bond of `problem`.
pub fn from_values(problem: &Problem, values: &[f64]) -> Result<Bond, DecodeError> {
    let cut = LinkValues::in_order(values, problem.graph())?.cut()?;
    Bond::from_links(problem, cut).map_err(DecodeError::NotABond)
}

/// The bond in the solution file of any known [`Solver`], which may be packed by gzip.
///
/// # Errors
/// If the file cannot be read, holds no solution, or holds one that is no bond of `problem` or whose
/// objective value is not that bond's weight. [`DecodeError::NoBond`] comes only with a proof of
/// our own, and never on the solver's word.
pub fn from_file(
    problem: &Problem,
    file: impl Read,
    options: &DecodeOptions,
) -> Result<Decoded, DecodeError> {
    let solution = read(problem, file)?;
    let solver = solution.solver;
    if solution.status == Status::Infeasible {
        return Err(match solve(problem, &options.search) {
            Ok(_) => DecodeError::Infeasible(solver),
            Err(SolveError::NoBond(why)) => DecodeError::NoBond(solver, why),
            Err(_) => DecodeError::Unconfirmed(solver),
        });
    }
    let is_constrained =
        !problem.demands().is_empty() || !problem.groups().is_empty() || problem.limits_sums();
    let check = |cut| Bond::from_links(problem, cut).map_err(DecodeError::NotABond);
    let bond = checked(&solution, problem, is_constrained, options, check)?;
    let solver_says_optimal = solution.status == Status::Optimal;
    Ok(Decoded { bond, solver, solver_says_optimal, violated: violated(solution) })
}

fn read(problem: &Problem, file: impl Read) -> Result<Solution, DecodeError> {
    let limit = size_limit(problem);
    Ok(read_solution(&contents(file, limit)?)?)
}

fn size_limit(problem: &Problem) -> u64 {
    BYTES + BYTES_PER_LINK * problem.graph().link_count() as u64
}

/// What `check` makes of the links that a solution cuts, if its objective value is their weight.
fn checked<T>(
    solution: &Solution,
    problem: &Problem,
    is_constrained: bool,
    options: &DecodeOptions,
    check: impl FnOnce(Vec<LinkId>) -> Result<T, DecodeError>,
) -> Result<T, DecodeError> {
    match solution.status {
        status if status.has_values() => {}
        Status::Unbounded => return Err(Mismatch::Unbounded(solution.solver).into()),
        _ => return Err(DecodeError::NoSolution { solver: solution.solver, is_constrained }),
    }
    let outcome = LinkValues::listed(solution, problem.graph()).and_then(|values| {
        if solution.lists_only_integers && values.iter().next().is_none() {
            return Err(DecodeError::OnlyIntegers);
        }
        let cut = values.cut()?;
        let answer = check(cut.clone())?;
        if let Some(stated) = solution.objective.filter(|_| !options.any_objective) {
            objective::check(stated, &values, &cut, problem)?;
        }
        Ok(answer)
    });
    outcome.map_err(|fault| {
        if solution.ends_mid_line { DecodeError::Truncated(Box::new(fault)) } else { fault }
    })
}

fn violated(solution: Solution) -> Vec<String> {
    let name = |value: Value| match value.column {
        ColumnKey::Name(name) => name.into(),
        ColumnKey::Position(position) => format!("column {}", position + 1),
    };
    solution.violated.into_iter().map(name).collect()
}

/// The bytes of a file, unpacked if it is gzip.
fn contents(source: impl Read, limit: u64) -> Result<Vec<u8>, DecodeError> {
    let read = |source: &mut dyn Read| {
        let mut bytes = Vec::new();
        if source.take(limit + 1).read_to_end(&mut bytes)? as u64 > limit {
            return Err(DecodeError::TooLarge { limit });
        }
        Ok(bytes)
    };
    let bytes = read(&mut { source })?;
    if bytes.starts_with(&[0x1f, 0x8b]) {
        read(&mut MultiGzDecoder::new(&bytes[..]))
    } else {
        Ok(bytes)
    }
}

#[cfg(test)]
mod tests {
    use flate2::Compression;
    use flate2::read::GzEncoder;

    use super::*;

    #[test]
    fn the_limit_holds_before_and_after_unpacking() {
        let packed = || GzEncoder::new(&[b' '; 1000][..], Compression::best());
        assert_eq!(contents(packed(), 1000).unwrap(), [b' '; 1000]);
        assert!(matches!(contents(packed(), 999), Err(DecodeError::TooLarge { limit: 999 })));
        assert!(matches!(contents(std::io::repeat(b' '), 999), Err(DecodeError::TooLarge { .. })));
    }
}
