//! What `solve --log` tells of a search.

use std::io::{self, Write};

use bondlp::{MethodStatistics, SearchProgress};

use crate::cli::text::grouped;

/// One line for a better answer or bound.
pub(super) fn event(search: &SearchProgress) {
    let SearchProgress { best, bound, method, elapsed, is_bound, .. } = search;
    let what = if *is_bound { "bound" } else { "split" };
    line(format!(
        "{:8.3} s  best {best}, bound {bound}: a better {what}, by {method}",
        elapsed.as_secs_f64()
    ));
}

/// A table of what each method spent and gained.
pub(super) fn statistics(all: &[MethodStatistics]) {
    let Some(width) = all.iter().map(|one| one.method.name().len()).max() else {
        return line("No search was needed.".to_owned());
    };
    line(format!(
        "{:width$}  {:>8}  {:>15}  {:>6}  {:>6}",
        "Method", "Seconds", "Steps", "Splits", "Bounds"
    ));
    for MethodStatistics { method, steps, time, improvements, bounds, .. } in all {
        let (seconds, steps) = (time.as_secs_f64(), grouped(steps));
        line(format!("{method:width$}  {seconds:8.3}  {steps:>15}  {improvements:6}  {bounds:6}"));
    }
}

/// If standard error is closed, there is nobody to tell.
fn line(text: String) {
    let _ = writeln!(io::stderr(), "{text}");
}
