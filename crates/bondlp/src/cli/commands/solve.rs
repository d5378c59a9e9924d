//! `bondlp solve`

use std::fmt;
use std::io::Write;

use anyhow::Result;
use bondlp::{
    PartitionProblem, PartitionSolution, Problem, Review, SearchProgress, Solution, Total,
};
use serde::Serialize;

use crate::cli::answer::{Answer, Number, for_each_question};
use crate::cli::bond_answer::BondAnswer;
use crate::cli::flags::{Budget, TimeLimit};
use crate::cli::input::{Input, Question};
use crate::cli::partition_answer::PartitionAnswer;
use crate::cli::progress::Progress;
use crate::cli::side_table::{self, SideTable};
use crate::cli::status::Status;

/// Find the best bond, or the best split into several parts, without a solver
///
/// It takes linear time without a K5-e minor, and is exact wherever the graph is narrow. A wide
/// graph is searched until --time-limit, and gets a bond and a bound.
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  bondlp solve network.edges
  bondlp solve case118.m --weight rateA --minimize --groups generators.csv
  bondlp solve state.json --minimize --vertex-weight TOTPOP --balance 0.5% -o halves.csv
  bondlp solve state.json --parts 4 --minimize --vertex-weight TOTPOP --balance 0.5%
  bondlp solve state.json --parts 4 --minimize --balance 1% --plan old.csv --max-moved 5%
  nauty-geng -c 7 | bondlp solve - --json")]
pub(crate) struct Solve {
    #[command(flatten)]
    table: SideTable,
    #[command(flatten)]
    limit: TimeLimit,
    #[command(flatten)]
    budget: Budget,
    /// List the whole bond, however long
    #[arg(long)]
    full: bool,
    /// Print one JSON object per graph
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    input: Input,
}

impl Solve {
    pub(crate) fn run(&self) -> Result<Status> {
        if !self.table.is_wanted()? {
            return for_each_question(&self.input, self.json, "solving", &|question, reply| {
                let guard = (!reply.is_in_batch()).then(|| self.limit.guard(None));
                let found = self.solve(question, &reply.progress)?;
                drop(guard);
                reply.render(&self.answer(&found))
            });
        }
        let question = self.input.question()?;
        let guard = self.limit.guard(None);
        let found = self.solve(&question, &Progress::start("solving"))?;
        drop(guard);
        let fill = |out: &mut dyn Write| match &found {
            Found::Bond(problem, found) => side_table::write(problem, &found.bond, out),
            Found::Partition(_, _, review) => side_table::write_parts(&question, review, out),
        };
        self.table.write_with(&self.answer(&found), self.json, &self.input.paths(), &fill)
    }

    fn solve<'a>(&self, question: &'a Question, progress: &Progress) -> Result<Found<'a>> {
        let mut options = self.budget.solve_options();
        options.time_limit = self.limit.time_limit;
        let report = &mut |search: SearchProgress| {
            progress.set(format!("searching: best {}, bound {}", search.best, search.bound));
        };
        Ok(match question {
            Question::Bond(problem) => {
                problem.obstacle().map_or(Ok(()), Err)?;
                Found::Bond(problem, bondlp::solve_with_progress(problem, &options, report)?)
            }
            Question::Partition(problem) => {
                let found = bondlp::partition_with_progress(problem, &options, report)?;
                let review = found.partition.review(problem);
                Found::Partition(problem, found, review)
            }
        })
    }

    fn answer<'a>(&self, found: &'a Found<'a>) -> Solved<'a> {
        match found {
            Found::Bond(problem, found) => Solved {
                cut: Cut::Bond(BondAnswer::new(problem, &found.bond, self.full)),
                optimal: found.optimal,
                bound: Number(&found.exact_bound),
                method: found.method.to_string(),
                exact: found.exact,
                minimize: problem.minimize(),
            },
            Found::Partition(problem, found, review) => Solved {
                cut: Cut::Partition(PartitionAnswer::new(problem.graph(), review, self.full)),
                optimal: found.optimal,
                bound: Number(&found.exact_bound),
                method: found.method.to_string(),
                exact: found.exact,
                minimize: problem.links().minimize(),
            },
        }
    }
}

enum Found<'a> {
    Bond(&'a Problem, Solution),
    Partition(&'a PartitionProblem, PartitionSolution, Review),
}

#[derive(Serialize)]
#[serde(untagged)]
enum Cut<'a> {
    Bond(BondAnswer<'a>),
    Partition(PartitionAnswer<'a>),
}

#[derive(Serialize)]
struct Solved<'a> {
    #[serde(flatten)]
    cut: Cut<'a>,
    optimal: bool,
    bound: Number<&'a Total>,
    exact: bool,
    method: String,
    #[serde(skip)]
    minimize: bool,
}

impl fmt::Display for Solved<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (what, weight, cut): (_, _, &dyn fmt::Display) = match &self.cut {
            Cut::Bond(cut) => ("bond".to_owned(), cut.bond.exact_weight(), cut),
            Cut::Partition(cut) => {
                let what = format!("split into {} parts", cut.review.parts.len());
                (what, &cut.review.weight, cut)
            }
        };
        let (best, better) =
            if self.minimize { ("Lightest", "lighter") } else { ("Heaviest", "heavier") };
        if self.optimal {
            writeln!(f, "{best} {what}: {weight} (optimal)")?;
        } else {
            let bound = self.bound.0;
            writeln!(
                f,
                "{best} {what} found: {weight} (not proved optimal; none is {better} than {bound})"
            )?;
        }
        writeln!(f, "{cut}Method: {}", self.method)
    }
}

impl Answer for Solved<'_> {
    fn summary(&self) -> String {
        let standing =
            if self.optimal { "optimal".to_owned() } else { format!("bound {}", self.bound.0) };
        let line = match &self.cut {
            Cut::Bond(cut) => cut.line(),
            Cut::Partition(cut) => cut.line(),
        };
        format!("{line}\t{standing}")
    }

    fn notes(&self) -> Vec<String> {
        let notes = [
            (
                self.exact,
                "the weights have so many digits that the search rounded them; the bound allows for that",
            ),
            (self.optimal, "the time ran out; a higher --time-limit or --budget may close the gap"),
        ];
        notes.into_iter().filter(|(is_fine, _)| !is_fine).map(|(_, note)| note.to_owned()).collect()
    }
}
