//! The search for the best bond or partition, as `solve` and `draw` run it.

mod flags;
mod log;
mod nearest;

use anyhow::{Error, Result};
use bondlp::{
    PartitionProblem, PartitionSolution, Problem, Review, SearchProgress, Solution, SolveError,
    SolveOptions, Unsolved,
};

use super::advice;
use super::guard::TimeGuard;
use super::input::{Input, Question};
use super::progress::Progress;
use super::status::{Status, Stop};
pub(crate) use flags::SearchFlags;

pub(crate) enum Found<'a> {
    Bond(&'a Problem, Solution),
    Partition(&'a PartitionProblem, PartitionSolution, Review),
}

pub(crate) struct Search<'a> {
    pub options: SolveOptions,
    pub input: &'a Input,
    pub progress: &'a Progress,
    /// Whether each step forward is told, and in the end what each method has done.
    pub logs: bool,
}

impl Search<'_> {
    /// The `guard` is dropped with the first answer, which it would otherwise throw away.
    pub(crate) fn run<'q>(
        &self,
        question: &'q Question,
        guard: &mut Option<TimeGuard>,
    ) -> Result<Found<'q>> {
        let report = &mut |search: SearchProgress| {
            *guard = None;
            match self.logs {
                true => self.progress.aside(|| log::event(&search)),
                false => self
                    .progress
                    .set(format!("searching: best {}, bound {}", search.best, search.bound)),
            }
        };
        let found = match question {
            Question::Bond(problem) => bondlp::solve_or_nearest(problem, &self.options, report)
                .map(|found| Found::Bond(problem, found))
                .map_err(|unsolved| unsolved.map(|error| with_cause(error, problem))),
            Question::Partition(problem) => {
                bondlp::partition_or_nearest(problem, &self.options, report)
                    .map(|found| {
                        let review = found.partition.review(problem);
                        Found::Partition(problem, found, review)
                    })
                    .map_err(|unsolved| unsolved.map(Error::new))
            }
        };
        if self.logs {
            self.progress.aside(|| {
                log::statistics(match &found {
                    Ok(Found::Bond(_, found)) => &found.statistics,
                    Ok(Found::Partition(_, found, _)) => &found.statistics,
                    Err(unsolved) => &unsolved.statistics,
                })
            });
        }
        found.map_err(|Unsolved { error, nearest, .. }| {
            match nearest.and_then(|parts| nearest::advice(question, &parts, self.input.split())) {
                Some(near) => {
                    Stop(Status::of(&error), format!("{}; {near}", advice::message(&error))).into()
                }
                None => error,
            }
        })
    }
}

/// Says which condition cannot be met, where one sum shows it.
fn with_cause(error: SolveError, problem: &Problem) -> Error {
    problem.obstacle().map_or_else(|| error.into(), Error::new)
}
