//! `bondlp solve`

use std::fmt;
use std::io::Write;

use anyhow::Result;
use bondlp::{Decimal, Total};
use serde::Serialize;

use crate::cli::answer::{Answer, Number, for_each_question};
use crate::cli::bond_answer::BondAnswer;
use crate::cli::flags::{Budget, TimeLimit};
use crate::cli::guard::TimeGuard;
use crate::cli::input::{Input, Question};
use crate::cli::partition_answer::PartitionAnswer;
use crate::cli::progress::Progress;
use crate::cli::search::{Found, Search, SearchFlags};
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
    #[command(flatten)]
    search: SearchFlags,
    /// Tell each better split or bound on standard error, and then what each method spent and gained
    #[arg(long)]
    log: bool,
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
                let found = self.solve(question, &reply.progress, guard.flatten())?;
                reply.render(&self.answer(&found))
            });
        }
        let question = self.input.question()?;
        let found = self.solve(&question, &Progress::start("solving"), self.limit.guard(None))?;
        let fill = |out: &mut dyn Write| match &found {
            Found::Bond(problem, found) => side_table::write(problem, &found.bond, out),
            Found::Partition(_, _, review) => side_table::write_parts(&question, review, out),
        };
        self.table.write_with(&self.answer(&found), self.json, &self.input.paths(), &fill)
    }

    fn solve<'a>(
        &self,
        question: &'a Question,
        progress: &Progress,
        mut guard: Option<TimeGuard>,
    ) -> Result<Found<'a>> {
        let mut options = self.search.options(&self.budget);
        options.time_limit = self.limit.time_limit;
        Search { options, input: &self.input, progress, logs: self.log }.run(question, &mut guard)
    }

    fn answer<'a>(&self, found: &'a Found<'a>) -> Solved<'a> {
        let (cut, problem, weight, bound, [optimal, exact], method) = match found {
            Found::Bond(problem, found) => (
                Cut::Bond(BondAnswer::new(problem, &found.bond, self.full)),
                *problem,
                found.bond.exact_weight(),
                &found.exact_bound,
                [found.optimal, found.exact],
                found.method,
            ),
            Found::Partition(problem, found, review) => (
                Cut::Partition(PartitionAnswer::new(problem.graph(), review, self.full)),
                problem.links(),
                &review.weight,
                &found.exact_bound,
                [found.optimal, found.exact],
                found.method,
            ),
        };
        let gap = gap(weight, bound).filter(|_| !optimal);
        // The search works out the same share in other units, which may round otherwise.
        let wanted = self.search.gap.map(|wanted| wanted.to_f64() * (1.0 + 1e-9));
        Solved {
            cut,
            optimal,
            bound: Number(bound),
            exact,
            gap,
            method: method.to_string(),
            minimize: problem.minimize(),
            is_near: gap.zip(wanted).is_some_and(|(gap, wanted)| gap <= wanted),
        }
    }
}

/// The distance from a weight to its bound, as a share of the weight.
fn gap(weight: &Total, bound: &Total) -> Option<f64> {
    let [distance, size] =
        [&(bound - weight), weight].map(|total| total.truncated().to_f64().abs());
    Some(distance / size).filter(|gap| gap.is_finite())
}

/// Rounded up to two digits, or to a whole percent, so that no gap looks like none.
fn percent(share: f64) -> String {
    let exponent = ((100.0 * share).log10().floor().clamp(-30.0, 1.0) as i32) - 1;
    // Floating point may leave a round number just above itself.
    let digits = (100.0 * share / 10_f64.powi(exponent) * (1.0 - 1e-12)).ceil().max(1.0);
    format!("{}%", Decimal::new(digits as i128, exponent))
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
    /// Left out with a proof, and of a weight of 0.
    #[serde(skip_serializing_if = "Option::is_none")]
    gap: Option<f64>,
    method: String,
    #[serde(skip)]
    minimize: bool,
    /// Whether `--gap` has ended the search.
    #[serde(skip)]
    is_near: bool,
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
            let gap = self.gap.map(|gap| format!(", a gap of {}", percent(gap)));
            let (bound, gap) = (self.bound.0, gap.unwrap_or_default());
            writeln!(
                f,
                "{best} {what} found: {weight} (not proved optimal; none is {better} than {bound}{gap})"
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
            (
                self.optimal || self.is_near,
                "the time ran out; a higher --time-limit or --budget may close the gap",
            ),
        ];
        notes.into_iter().filter(|(is_fine, _)| !is_fine).map(|(_, note)| note.to_owned()).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::percent;

    #[test]
    fn a_gap_is_rounded_up() {
        let shown = [0.07, 0.0701, 0.123, 2.504, 1.01e-7, 0.0].map(percent);
        assert_eq!(shown, ["7%", "7.1%", "13%", "251%", "0.000011%", "1e-31%"]);
    }
}
