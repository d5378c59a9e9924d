//! The solution file, or the table of parts, that `decode` and `draw` take.

use std::io::{self, Cursor, Read};
use std::path::Path;
use std::time::Duration;

use anyhow::{Context, Result, ensure};
use bondlp::decode::{
    self, DecodeError, DecodeOptions, Decoded, DecodedPartition, SolutionError, Solver,
};
use bondlp::{PartitionProblem, Problem, Review};

use super::advice::{self, Advised};
use super::input::{self, Input, Question};
use super::progress::Progress;
use super::text;

/// A longer file is taken for a solver's, and is not held twice.
const MAX_TABLE_BYTES: u64 = 1 << 26;

pub(crate) enum Content<'a> {
    Bond(&'a Problem, Decoded),
    Partition(&'a PartitionProblem, DecodedPartition),
    Table(Review),
}

#[derive(clap::Args)]
pub(crate) struct SolutionFlags {
    /// Accept a solution whose objective value is not the bond's weight, as when you have changed
    /// the model's objective
    #[arg(long)]
    pub any_objective: bool,
}

impl SolutionFlags {
    /// To be called before the graph is read.
    pub(crate) fn check_source(path: &Path, input: &Input) -> Result<()> {
        let is_shared = path == Path::new("-") && input.paths().contains(&path);
        ensure!(!is_shared, "the graph and the solution cannot both come from standard input");
        Ok(())
    }

    /// A solver's word that there is no split is checked for at most `time_limit`. What is no
    /// solution is tried as a table of vertices and their parts.
    pub(crate) fn read<'a>(
        &self,
        path: &Path,
        (input, question): (&Input, &'a Question),
        time_limit: Duration,
    ) -> Result<Content<'a>> {
        let mut options = DecodeOptions::default();
        options.any_objective = self.any_objective;
        options.search.time_limit = options.search.time_limit.min(time_limit);
        let progress = (path != Path::new("-")).then(|| Progress::start("checking the solution"));
        let (name, mut rest, mut head) = (input::name_of(path), input::open(path)?, Vec::new());
        let read = rest.by_ref().take(MAX_TABLE_BYTES).read_to_end(&mut head);
        let is_whole =
            read.map_err(DecodeError::from).context(name.clone())? < MAX_TABLE_BYTES as usize;
        let file = head.as_slice().chain(if is_whole { Box::new(io::empty()) } else { rest });
        let decoded = match question {
            Question::Bond(problem) => decode::from_file(problem, file, &options)
                .map(|found| Content::Bond(problem, found)),
            Question::Partition(problem) => decode::partition_from_file(problem, file, &options)
                .map(|found| Content::Partition(problem, found)),
        };
        drop(progress);
        let error = match decoded {
            Ok(content) => return Ok(content.noted(path)),
            Err(error) => error,
        };
        // Any lines of a word and a number look like a solution.
        let is_unknown = matches!(error, DecodeError::Malformed(SolutionError::Unrecognised));
        let is_table = path.extension().is_some_and(|end| end == "csv" || end == "tsv");
        match is_whole.then(|| input.plan(Cursor::new(head), &name, question.links().graph())) {
            Some(Ok(plan)) => {
                plan.notes
                    .iter()
                    .for_each(|note| text::note(format_args!("{name}: {}", note.advised())));
                let review = match question {
                    Question::Bond(problem) => problem.review(&plan.value),
                    Question::Partition(problem) => problem.review(&plan.value),
                };
                review.map(Content::Table).context(name)
            }
            Some(Err(why)) if is_unknown && is_table => Err(why.into()),
            Some(Err(why)) if is_unknown && why.line().is_some() => {
                text::note(format_args!(
                    "as a table of vertices and parts: {}",
                    advice::message(&why.into())
                ));
                Err(error).context(name)
            }
            _ => Err(error).context(name),
        }
    }
}

impl Content<'_> {
    fn noted(self, path: &Path) -> Self {
        match &self {
            Self::Bond(_, found) => note_violations(path, found.solver, &found.violated),
            Self::Partition(_, found) => note_violations(path, found.solver, &found.violated),
            Self::Table(_) => {}
        }
        self
    }
}

fn note_violations(path: &Path, solver: Solver, violated: &[String]) {
    let [first, others @ ..] = violated else { return };
    let more =
        if others.is_empty() { String::new() } else { format!(" and {} more", others.len()) };
    text::note(format_args!(
        "{}: {solver} marks {}{more} as violated; the cut is checked, but rows that you added are not",
        input::name_of(path),
        text::shown(first)
    ));
}
