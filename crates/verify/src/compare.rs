//! HiGHS and the exact certificate on the written file, against the combinatorial optimum.

use bondlp_basics::{Total, side_by_side};
use bondlp_graph::{Bond, LinkId, Problem};
use bondlp_max_bond::SolveError;
use bondlp_partition::solve;
use bondlp_polytope_builder::build;

use crate::certificate::{Certification, certificate_for_file, certify};
use crate::error::VerifyError;
use crate::exact::{Flaw, Size};
use crate::job::{Job, VerifyOptions};
use crate::judge::{self, Best, Found};
use crate::verdict::{Disagreement, Verdict, Verification};

/// Writes the model to a file, and compares that file's optimum with the combinatorial one.
///
/// The exact certificate is checked against the file, if the model has one. Unless
/// [`exact`](VerifyOptions::exact) is set, HiGHS then reads and solves the file, and its solution
/// must be a bond of exactly the optimal weight.
///
/// # Errors
/// If no comparison could be made. A wrong model is a [`Verdict`], not an error.
pub fn verify(problem: &Problem, options: &VerifyOptions) -> Result<Verification, VerifyError> {
    let job = Job::start(problem, options)?;
    let build_options = match (options.needs_certificate(), &options.model) {
        (true, None) => job.build_options().preferring_lp(),
        _ => job.build_options(),
    };
    let check = &|links| check_bond(problem, links);
    let built = match build(problem, &build_options) {
        Ok(built) => built,
        Err(why) => return job.without_a_model(why, check, || best_bond(&job)),
    };
    let model = built.model();
    let (file, certificate) = side_by_side(
        model.row_count(),
        || job.file(model),
        || certificate_for_file(problem, &built, &job.meter),
    );
    if let (Err(why), true) = (&certificate, options.needs_certificate()) {
        return Err(VerifyError::NoCertificate(why.clone()));
    }
    let file = file?;
    let against_file = |certificate| {
        let found = certify(problem, &built, certificate, &file.read()?, file.format, &job.meter);
        // The file may have been cut short.
        if found.1.is_none() && job.meter.has_expired() {
            Err(VerifyError::OutOfTime)
        } else {
            Ok(found)
        }
    };
    let (certification, best) = side_by_side(
        model.row_count(),
        || match &certificate {
            Ok(certificate) => against_file(certificate),
            Err(why) => Ok((Certification::Unavailable(why.clone()), None)),
        },
        || best_bond(&job),
    );
    let ((certification, size), best) = (certification?, best?);
    if let (Certification::Fails(flaw @ Flaw::Syntax { .. }), true) =
        (&certification, options.exact)
    {
        return Err(VerifyError::Malformed(flaw.clone()));
    }

    let mut found = job.by_certificate(model, certification, &best);
    if let (Some(size), Some(_)) = (size, &options.model) {
        let Size { rows, columns, nonzeros, integers, has_objsense } = size;
        found = Verification { rows, columns, nonzeros, integers, has_objsense, ..found };
    }
    let certificate = certificate.ok().filter(|_| options.keep_proof && found.certified());
    if !options.exact {
        found = job.ask_highs(Some(&built), &file, check, &best, found)?;
    }
    found.proof = certificate.map(|certificate| (built.into_model(), certificate));
    Ok(found)
}

fn best_bond(job: &Job<'_>) -> Result<Best, VerifyError> {
    match solve(job.problem, &job.solve_options()) {
        Ok(best) => Ok(Best::Found(Found {
            links: best.bond.links().to_vec(),
            weight: best.bond.exact_weight().clone(),
            optimal: best.optimal,
            bound: best.exact_bound,
            exact: best.exact,
        })),
        Err(SolveError::NoBond(why)) => Ok(Best::Nothing(Verdict::BothInfeasible(why))),
        Err(SolveError::OutOfTime) => Ok(Best::OutOfTime),
        Err(fault) => Err(VerifyError::Solve(fault)),
    }
}

fn check_bond(problem: &Problem, links: Vec<LinkId>) -> Result<Total, Verdict> {
    match Bond::from_links(problem, links.clone()) {
        Ok(bond) => Ok(bond.exact_weight().clone()),
        Err(why) => Err(judge::slight_miss(&problem.in_two_parts(), links)
            .unwrap_or(Verdict::Disagree(Disagreement::NoBond(why)))),
    }
}
