//! The flags that steer a search.

use bondlp::{Decimal, Method, SolveOptions};

use crate::cli::flags::Budget;
use crate::cli::split_flags::percentage;

#[derive(clap::Args)]
pub(crate) struct SearchFlags {
    /// Another number gives another run of the heuristics, and so perhaps another split
    #[arg(long, value_name = "N", default_value_t = SolveOptions::default().seed)]
    seed: u64,
    /// End the search once the bound is within P% of the weight found
    #[arg(long, value_name = "P%", value_parser = percentage, allow_hyphen_values = true)]
    pub gap: Option<Decimal>,
    /// Switch a method off, to measure what it is worth; repeatable
    #[arg(long, value_name = "METHOD", value_parser = method, hide = true)]
    without: Vec<Method>,
}

impl SearchFlags {
    pub(crate) fn options(&self, budget: &Budget) -> SolveOptions {
        let mut options = budget.solve_options();
        (options.seed, options.gap) = (self.seed, self.gap.unwrap_or(options.gap));
        options.without.extend(&self.without);
        options
    }
}

/// By its name in `--log`, with spaces or hyphens.
fn method(text: &str) -> Result<Method, String> {
    let spelt = |name: &str| name.replace(' ', "-").to_lowercase();
    let all = || Method::ALL.iter().copied();
    all().find(|method| spelt(method.name()) == spelt(text)).ok_or_else(|| {
        let names: Vec<_> = all().map(|method| spelt(method.name())).collect();
        format!("the methods are {}", names.join(", "))
    })
}
