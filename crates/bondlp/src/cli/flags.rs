//! Flags that several commands share.

use std::num::NonZeroUsize;
use std::time::Duration;

use bondlp::{BuildOptions, Cancel, Construction, SolveOptions};
use clap::builder::{PossibleValuesParser, TypedValueParser};

use super::guard::TimeGuard;

/// Parses one of `all` by its name, and lists the names in help, errors and completions.
pub(crate) fn one_of<T: Copy + Send + Sync + 'static>(
    all: &'static [T],
    name: fn(T) -> &'static str,
) -> impl TypedValueParser<Value = T> {
    PossibleValuesParser::new(all.iter().map(|&choice| name(choice))).try_map(move |given| {
        all.iter().copied().find(|&choice| name(choice) == given).ok_or("no such choice")
    })
}

#[derive(clap::Args)]
pub(crate) struct Budget {
    /// The most hyperarcs in the state table of a skeleton with a K5-e minor, per 10,000 links.
    /// Past it, a model gets integer columns, `solve` searches, and `bonds` can only list
    #[arg(long, value_name = "N", default_value_t = BuildOptions::default().budget)]
    budget: usize,
    #[arg(from_global)]
    threads: Option<NonZeroUsize>,
}

impl Budget {
    pub(crate) fn solve_options(&self) -> SolveOptions {
        let mut options = SolveOptions::default();
        options.budget = self.budget;
        options.threads = self.threads.unwrap_or(options.threads);
        options
    }
}

pub(crate) struct TimeLimit {
    pub time_limit: Duration,
    /// Whether the user has named it, which the derived parser would not tell.
    is_named: bool,
}

impl TimeLimit {
    /// A limit that the user has named holds even for work in linear time, and for a whole listing.
    pub(crate) fn guard(&self, cancel: Option<Cancel>) -> Option<TimeGuard> {
        self.is_named.then(|| TimeGuard::start(self.time_limit, cancel))
    }
}

impl clap::Args for TimeLimit {
    fn augment_args(command: clap::Command) -> clap::Command {
        let flag = clap::Arg::new("time_limit").long("time-limit").value_name("SECONDS");
        let help = "When to stop, counted from when the graph is read [default: 60]";
        command.arg(flag.value_parser(seconds).help(help))
    }

    fn augment_args_for_update(command: clap::Command) -> clap::Command {
        Self::augment_args(command)
    }
}

impl clap::FromArgMatches for TimeLimit {
    fn from_arg_matches(matches: &clap::ArgMatches) -> Result<Self, clap::Error> {
        let named = matches.get_one::<Duration>("time_limit").copied();
        Ok(Self {
            time_limit: named.unwrap_or(SolveOptions::default().time_limit),
            is_named: named.is_some(),
        })
    }

    fn update_from_arg_matches(&mut self, matches: &clap::ArgMatches) -> Result<(), clap::Error> {
        Self::from_arg_matches(matches).map(|parsed| *self = parsed)
    }
}

pub(crate) fn threads(text: &str) -> Result<NonZeroUsize, &'static str> {
    let threads = text.parse().ok().filter(|threads: &NonZeroUsize| threads.get() <= 1024);
    threads.ok_or("give a whole number of threads, from 1 to 1024")
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let seconds = text.parse().ok().filter(|&seconds: &f64| seconds >= 0.0);
    let seconds = seconds.ok_or("give a number of seconds, such as 90 or 0.5")?;
    Ok(Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX))
}

#[derive(clap::Args)]
pub(crate) struct BuildFlags {
    /// `compact` is the hull; `paper` follows the proofs step by step, for graphs without a K5-e
    /// minor; `flow` is a plain MILP; `auto` takes compact or flow, as suits the question
    #[arg(long, default_value_t, value_parser = one_of(Construction::ALL, Construction::name))]
    construction: Construction,
    #[command(flatten)]
    pub budget: Budget,
}

impl BuildFlags {
    pub(crate) fn options(&self) -> BuildOptions {
        let mut options = BuildOptions::default();
        options.construction = self.construction;
        options.budget = self.budget.budget;
        options
    }
}
