//! `bondlp solve`

use std::fmt;

use anyhow::Result;
use serde::Serialize;

use crate::cli::answer::{Answer, Number, for_each_graph};
use crate::cli::bond_answer::BondAnswer;
use crate::cli::flags::{Budget, TimeLimit};
use crate::cli::input::Input;
use crate::cli::status::Status;

/// Find the heaviest bond, without a solver
///
/// It takes linear time without a K5-e minor, and is exact wherever the graph is narrow. A wide
/// graph is searched until --time-limit, and gets a bond and a bound.
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  bondlp solve network.edges
  bondlp solve case118.m --weight rateA --minimize --together 10 12 --separate 10 89
  nauty-geng -c 7 | bondlp solve - --json")]
pub(crate) struct Solve {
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
        let mut options = self.budget.solve_options();
        options.time_limit = self.limit.time_limit;
        for_each_graph(&self.input, self.json, "solving", |problem, reply| {
            let solution = bondlp::solve_with_progress(problem, &options, &mut |search| {
                let (skeleton, best, bound) = (search.skeleton, search.best, search.bound);
                reply
                    .progress
                    .set(format!("searching skeleton s{skeleton}: best {best}, bound {bound}"));
            })?;
            reply.render(&Solved {
                bond: BondAnswer { graph: problem.graph(), bond: &solution.bond, full: self.full },
                optimal: solution.optimal,
                bound: Number(solution.bound),
                exact: solution.exact,
                minimize: problem.minimize(),
            })
        })
    }
}

#[derive(Serialize)]
struct Solved<'a> {
    #[serde(flatten)]
    bond: BondAnswer<'a>,
    optimal: bool,
    bound: Number,
    exact: bool,
    #[serde(skip)]
    minimize: bool,
}

impl fmt::Display for Solved<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (weight, bound) = (self.bond.bond.weight(), self.bound.0);
        let (best, better) =
            if self.minimize { ("Lightest", "lighter") } else { ("Heaviest", "heavier") };
        if self.optimal {
            writeln!(f, "{best} bond: {weight} (optimal)")?;
        } else {
            writeln!(
                f,
                "{best} bond found: {weight} (not proved optimal; none is {better} than {bound})"
            )?;
        }
        self.bond.fmt(f)
    }
}

impl Answer for Solved<'_> {
    fn summary(&self) -> String {
        let standing =
            if self.optimal { "optimal".to_owned() } else { format!("bound {}", self.bound.0) };
        format!("{}\t{standing}", self.bond.line())
    }

    fn notes(&self) -> Vec<String> {
        let notes = [
            (
                self.exact,
                "the weights span too many digits for exact arithmetic, so bonds were compared in floating point",
            ),
            (self.optimal, "the time ran out; a higher --time-limit or --budget may close the gap"),
        ];
        notes.into_iter().filter(|(is_fine, _)| !is_fine).map(|(_, note)| note.to_owned()).collect()
    }
}
