//! A solver's answer to the model of a partition.

use std::io::Read;

use bondlp_emitter::{Solver, Status};
use bondlp_graph::{Partition, PartitionProblem};
use bondlp_partition::{PartitionError, partition};

use super::columns::LinkValues;
use super::{DecodeError, DecodeOptions, checked, read, violated};

/// What a solution file holds, as [`Decoded`](super::Decoded) says of a bond.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct DecodedPartition {
    /// The partition, with its exact weight.
    pub partition: Partition,
    /// Whose kind of file it is.
    pub solver: Solver,
    /// Whether the file calls the solution optimal. That claim is not checked.
    pub solver_says_optimal: bool,
    /// The names of the rows and columns that the file marks as outside their bounds.
    pub violated: Vec<String>,
}

/// As [`from_values`](super::from_values), for a partition.
///
/// # Errors
/// If there are too few values, or they are fractional or no partition of `problem`.
pub fn partition_from_values(
    problem: &PartitionProblem,
    values: &[f64],
) -> Result<Partition, DecodeError> {
    let cut = LinkValues::in_order(values, problem.graph())?.cut()?;
    Partition::from_links(problem, cut).map_err(DecodeError::NotAPartition)
}

/// As [`from_file`](super::from_file), for a partition.
///
/// # Errors
/// As there. [`DecodeError::NoPartition`] comes only with a proof of our own.
pub fn partition_from_file(
    problem: &PartitionProblem,
    file: impl Read,
    options: &DecodeOptions,
) -> Result<DecodedPartition, DecodeError> {
    let links = problem.links();
    let solution = read(links, file)?;
    let solver = solution.solver;
    if solution.status == Status::Infeasible {
        return Err(match partition(problem, &options.search) {
            Ok(_) => DecodeError::Infeasible(solver),
            Err(PartitionError::NoPartition(why)) => DecodeError::NoPartition(solver, why),
            Err(_) => DecodeError::Unconfirmed(solver),
        });
    }
    let is_constrained = !links.demands().is_empty()
        || !problem.groups().is_empty()
        || problem.part_range().is_some()
        || problem.has_conditions();
    let check = |cut| Partition::from_links(problem, cut).map_err(DecodeError::NotAPartition);
    let partition = checked(&solution, links, is_constrained, options, check)?;
    let solver_says_optimal = solution.status == Status::Optimal;
    Ok(DecodedPartition { partition, solver, solver_says_optimal, violated: violated(solution) })
}
