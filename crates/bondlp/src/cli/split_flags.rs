//! The flags that say what the sides or the parts must be like.

use std::path::PathBuf;

use bondlp::read::ReadOptions;
use bondlp::{Amount, Balance, Decimal, Requirement};

#[derive(clap::Args)]
#[command(next_help_heading = "Groups and balance")]
pub(crate) struct SplitFlags {
    /// Split into exactly K connected parts, which the flags below then speak of. For solve, emit,
    /// verify, decode and draw
    #[arg(long, value_name = "K", value_parser = parts, allow_negative_numbers = true)]
    pub parts: Option<usize>,
    /// Rows of a vertex and its group. Each group stays whole, on a side of its own
    #[arg(long, value_name = "FILE")]
    pub groups: Option<PathBuf>,
    /// The attribute or column that weighs a vertex, such as Pd in a MATPOWER case [default: each
    /// weighs 1]
    #[arg(long, value_name = "NAME")]
    vertex_weight: Option<String>,
    /// Rows of a vertex and its weight; --vertex-weight chooses among several columns
    #[arg(long, value_name = "FILE")]
    pub vertex_weights: Option<PathBuf>,
    /// The column that names the vertex in the files of --groups, --vertex-weights and --plan
    #[arg(long, value_name = "NAME", hide_short_help = true)]
    vertex_column: Option<String>,
    /// The weight of a vertex that has none, where others do
    #[arg(long, value_name = "W", allow_negative_numbers = true, hide_short_help = true)]
    missing_vertex_weight: Option<Decimal>,
    /// Only bonds whose sides each weigh an equal share of the total, give or take P% of that share
    #[arg(long, value_name = "P%", value_parser = percentage, allow_hyphen_values = true)]
    balance: Option<Decimal>,
    /// Only bonds whose sides each weigh from LOW to HIGH; either may be left out
    #[arg(long, value_name = "LOW..HIGH", value_parser = range, allow_hyphen_values = true)]
    #[arg(conflicts_with = "balance")]
    side_weight: Option<Balance>,
    /// Only bonds in which the first group's side, or without groups one of the two, weighs this
    /// much. Each end is a weight or a percentage of the total, or is left out
    #[arg(long, value_name = "LOW..HIGH", value_parser = amounts, allow_hyphen_values = true)]
    first_side: Option<Ends>,
    /// In each side or part, the attribute or column NAME adds up to a range as for --first-side, or
    /// to within P% of an equal share; repeatable
    #[arg(long, value_name = "NAME=LOW..HIGH|P%", value_parser = required)]
    #[arg(help_heading = CONDITIONS)]
    pub require: Vec<Required>,
    /// A range as for --first-side for each side or part in turn, first those of the groups and then
    /// those of the plan
    #[arg(long, value_name = "R1,R2,...", value_parser = part_range, value_delimiter = ',')]
    #[arg(allow_hyphen_values = true, action = clap::ArgAction::Set, help_heading = CONDITIONS)]
    pub part_weights: Vec<Ends>,
    /// Rows of a vertex and its part. The search starts there, and the parts keep their names
    #[arg(long, value_name = "FILE", help_heading = CONDITIONS)]
    pub plan: Option<PathBuf>,
    /// The most vertex weight that may leave its part of the plan, or a percentage of the total
    #[arg(long, value_name = "W|P%", value_parser = amount, allow_hyphen_values = true)]
    #[arg(help_heading = CONDITIONS)]
    pub max_moved: Option<Amount>,
}

const CONDITIONS: &str = "Conditions and plans, for solve, emit, verify, decode and draw";

type Ends = [Option<Amount>; 2];

/// One `--require`, before its weights are read.
#[derive(Clone)]
pub(crate) struct Required {
    pub name: String,
    limit: Limit,
}

#[derive(Clone, Copy)]
enum Limit {
    Between(Ends),
    Within(Decimal),
}

impl Required {
    pub(crate) fn of(&self, weights: Vec<Decimal>) -> Requirement {
        match self.limit {
            Limit::Between(ends) => Requirement::between(&self.name, weights, ends),
            Limit::Within(share) => Requirement::within(&self.name, weights, share),
        }
    }
}

impl SplitFlags {
    pub(crate) fn balance(&self) -> Option<Balance> {
        self.balance.map(Balance::Within).or(self.side_weight)
    }

    pub(crate) fn first_side(&self) -> Ends {
        self.first_side.unwrap_or_default()
    }

    /// `32..34%` looks like two percentages.
    pub(crate) fn notes_on_ranges(&self) -> impl Iterator<Item = String> {
        let parts = self.part_weights.iter().map(|&ends| ("a range of --part-weights", ends));
        let required = self.require.iter().filter_map(|required| match required.limit {
            Limit::Between(ends) => Some(("a range of --require", ends)),
            Limit::Within(_) => None,
        });
        let ranges = [("--first-side", self.first_side())].into_iter().chain(parts).chain(required);
        ranges.filter_map(|(flag, ends)| {
            let [Some(Amount::Weight(low)), Some(Amount::Share(_))] = ends else { return None };
            Some(format!("{flag} begins at a weight of {low}; for a percentage, write {low}%"))
        })
    }

    /// Those of the flags given that limit what a side or a part weighs.
    pub(crate) fn flags_on_weights(&self) -> Vec<&'static str> {
        let flags = [
            ("--balance", self.balance.is_some()),
            ("--side-weight", self.side_weight.is_some()),
            ("--first-side", self.first_side.is_some()),
            ("--part-weights", !self.part_weights.is_empty()),
        ];
        flags.into_iter().filter_map(|(flag, is_given)| is_given.then_some(flag)).collect()
    }

    /// The first flag given that only some commands take.
    pub(crate) fn first_condition(&self) -> Option<&'static str> {
        let flags = [
            ("--require", !self.require.is_empty()),
            ("--part-weights", !self.part_weights.is_empty()),
            ("--plan", self.plan.is_some()),
            ("--max-moved", self.max_moved.is_some()),
        ];
        flags.into_iter().find_map(|(flag, is_given)| is_given.then_some(flag))
    }

    /// Adds what these flags say about reading.
    pub(crate) fn with_reading(&self, mut options: ReadOptions) -> ReadOptions {
        options.vertex_weight.clone_from(&self.vertex_weight);
        options.vertex_column.clone_from(&self.vertex_column);
        options.missing_vertex_weight = self.missing_vertex_weight;
        options
    }
}

fn parts(text: &str) -> Result<usize, &'static str> {
    let parts = text.parse::<u32>().ok().filter(|&parts| parts >= 2);
    parts.map(|parts| parts as usize).ok_or("give a whole number of parts, from 2 up")
}

/// `5%` as 0.05.
fn share(text: &str) -> Option<Decimal> {
    let percent = text.strip_suffix('%')?.trim().parse::<Decimal>().ok()?;
    (!percent.is_negative()).then(|| Decimal::new(percent.mantissa(), percent.exponent() - 2))
}

pub(crate) fn percentage(text: &str) -> Result<Decimal, &'static str> {
    // A bare 0.05 could mean 5% or 0.05%.
    let share = share(text).or((text == "0").then_some(Decimal::ZERO));
    share.ok_or("give a percentage from 0% up, with its sign, such as 5% or 0.5%")
}

const BACKWARDS: &str = "the range is empty; put the lower end first";

fn range(text: &str) -> Result<Balance, String> {
    match ends(text, "40..60, 40.. or ..60", weight)? {
        [Some(low), Some(high)] if low > high => Err(BACKWARDS.to_owned()),
        [low, high] => Ok(Balance::Between(low, high)),
    }
}

fn required(text: &str) -> Result<Required, String> {
    const FORM: &str = "give a name and a range, such as sources=1.., load=10%..30% or jobs=5%";
    let (name, limit) = text.rsplit_once('=').filter(|(name, _)| !name.is_empty()).ok_or(FORM)?;
    let limit = match limit.contains("..") {
        true => Limit::Between(amounts(limit)?),
        false => Limit::Within(share(limit.trim()).ok_or(FORM)?),
    };
    Ok(Required { name: name.trim().to_owned(), limit })
}

/// One part among several may have no limit.
fn part_range(text: &str) -> Result<Ends, String> {
    if text.trim() == ".." { Ok([None; 2]) } else { amounts(text) }
}

fn amount(text: &str) -> Result<Amount, String> {
    match share(text).filter(|&share| share <= Decimal::ONE) {
        Some(share) => Ok(Amount::Share(share)),
        None if text.ends_with('%') => Err(format!("{text} is no percentage from 0% to 100%")),
        None => weight(text).map(Amount::Weight),
    }
}

fn amounts(text: &str) -> Result<Ends, String> {
    match ends(text, "30%..35%, 400..600 or 30%..", amount)? {
        [Some(Amount::Share(low)), Some(Amount::Share(high))]
        | [Some(Amount::Weight(low)), Some(Amount::Weight(high))]
            if low > high =>
        {
            Err(BACKWARDS.to_owned())
        }
        ends => Ok(ends),
    }
}

fn weight(text: &str) -> Result<Decimal, String> {
    text.parse().map_err(|why| format!("{text} {why}"))
}

/// The ends of `LOW..HIGH`, of which one may be left out.
fn ends<T>(
    text: &str,
    examples: &str,
    parse: impl Fn(&str) -> Result<T, String>,
) -> Result<[Option<T>; 2], String> {
    let ends = text.split_once("..").map(|(low, high)| [low.trim(), high.trim()]);
    let ends = ends.filter(|ends| !text.contains("...") && *ends != ["", ""]);
    let ends = ends.ok_or_else(|| format!("give a range such as {examples}"))?;
    let [low, high] = ends.map(|end| (!end.is_empty()).then(|| parse(end)));
    Ok([low.transpose()?, high.transpose()?])
}
