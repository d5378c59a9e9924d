//! HiGHS on the written model of a partition, against the search.

use bondlp_basics::Total;
use bondlp_graph::{LinkId, Partition, PartitionProblem};
use bondlp_partition::{PartitionError, partition};
use bondlp_polytope_builder::build_partition;

use crate::certificate::{CertificateError, Certification};
use crate::error::VerifyError;
use crate::job::{Job, VerifyOptions};
use crate::judge::{self, Best, Found};
use crate::verdict::{Disagreement, Verdict, Verification};

/// As [`verify`](crate::verify), for a split into several parts. Its model is a MILP, so HiGHS
/// alone can check it.
///
/// # Errors
/// If no comparison could be made, as with [`exact`](VerifyOptions::exact).
pub fn verify_partition(
    problem: &PartitionProblem,
    options: &VerifyOptions,
) -> Result<Verification, VerifyError> {
    let job = Job::start(problem.links(), options)?;
    let check = &|links| check_partition(problem, links);
    let built = match build_partition(problem, &job.build_options()) {
        Ok(built) => built,
        Err(why) => return job.without_a_model(why, check, || best_partition(problem, &job)),
    };
    let model = built.model();
    let why = CertificateError::IntegerColumns(model.integer_count());
    if options.exact {
        return Err(VerifyError::NoCertificate(why));
    }
    let (file, best) = (job.file(model)?, best_partition(problem, &job)?);
    let found = job.by_certificate(model, Certification::Unavailable(why), &best);
    job.ask_highs(None, &file, check, &best, found)
}

fn best_partition(problem: &PartitionProblem, job: &Job<'_>) -> Result<Best, VerifyError> {
    match partition(problem, &job.solve_options()) {
        Ok(best) => Ok(Best::Found(Found {
            links: best.partition.links().to_vec(),
            weight: best.partition.exact_weight().clone(),
            optimal: best.optimal,
            bound: best.exact_bound,
            exact: best.exact,
        })),
        Err(PartitionError::NoPartition(why)) => Ok(Best::Nothing(Verdict::NoPartition(why))),
        Err(PartitionError::OutOfTime) => Ok(Best::OutOfTime),
        Err(fault) => Err(VerifyError::Partition(fault)),
    }
}

fn check_partition(problem: &PartitionProblem, links: Vec<LinkId>) -> Result<Total, Verdict> {
    match Partition::from_links(problem, links.clone()) {
        Ok(partition) => Ok(partition.exact_weight().clone()),
        Err(why) => Err(judge::slight_miss(problem, links)
            .unwrap_or(Verdict::Disagree(Disagreement::NoPartition(why)))),
    }
}
