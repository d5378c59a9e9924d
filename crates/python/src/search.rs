//! The controls of a search, what it has spent, and what came nearest.

use std::num::NonZeroUsize;

use bondlp::{Amount, Decimal, MethodStatistics, PartitionProblem, SolveOptions, Unsolved};
use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::errors::{InputError, Raise, keyword};
use crate::options::amount;

/// A method's name, steps, seconds, better answers and better bounds.
pub(crate) type Spent = (&'static str, u64, f64, u64, u64);

#[derive(Clone, Copy)]
pub(crate) struct Controls {
    seed: u64,
    threads: Option<NonZeroUsize>,
    gap: Decimal,
}

impl Controls {
    pub(crate) fn new(given: &Bound<'_, PyDict>) -> PyResult<Self> {
        let gap = match amount(keyword(given, "gap")?, f64::NAN, "gap")? {
            None => Decimal::ZERO,
            Some(Amount::Share(gap)) => gap,
            Some(Amount::Weight(gap)) if !gap.is_negative() && gap < Decimal::ONE => gap,
            Some(_) => return Err(InputError::new_err("gap= is a share below 1, as 0.01 for 1%")),
        };
        let seed = keyword(given, "seed")?.unwrap_or_default();
        Ok(Self { seed, threads: keyword(given, "threads")?, gap })
    }

    pub(crate) fn on(self, mut options: SolveOptions) -> SolveOptions {
        (options.seed, options.gap) = (self.seed, self.gap);
        options.threads = self.threads.unwrap_or(options.threads);
        options
    }
}

pub(crate) fn spent(all: &[MethodStatistics]) -> Vec<Spent> {
    let fields = |one: &MethodStatistics| {
        (one.method.name(), one.steps, one.time.as_secs_f64(), one.improvements, one.bounds)
    };
    all.iter().map(fields).collect()
}

/// The exception. If a split came near, it has the ranges that hold it as `_widening`.
pub(crate) fn raise(
    unsolved: Unsolved<impl Raise>,
    problem: impl FnOnce() -> PartitionProblem,
) -> PyErr {
    let error = unsolved.error.raise();
    let Some(wider) = unsolved.nearest.map(|parts| problem().widening(&parts)) else {
        return error;
    };
    let text = |number: Option<Decimal>| number.map(|number| number.to_string());
    let weights: Vec<_> = wider.part_weights.iter().map(|ends| ends.map(text)).collect();
    let required: Vec<_> =
        wider.requirements.into_iter().map(|(name, ends)| (name, ends.map(text))).collect();
    let fields = (weights, required, text(wider.max_moved));
    Python::attach(|py| error.value(py).setattr("_widening", fields).err()).unwrap_or(error)
}
