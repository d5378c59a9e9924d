//! Where a long run stops, and what it shows until then.

use std::cell::Cell;
use std::ops::ControlFlow;
use std::time::Duration;

use anyhow::{Error, Result};
use bondlp::Deadline;
use bondlp::facets::{self, Budget, Checked, FacetCount, FacetError, HullError, Polytope};

use crate::cli::flags::TimeLimit;
use crate::cli::guard::TimeGuard;
use crate::cli::progress::Progress;
use crate::cli::status::{Status, Stop};
use crate::cli::text::{counted, grouped};

const MEGABYTE: usize = 1_000_000;
/// No facet is held in fewer bytes.
const LEAST_FACET_BYTES: usize = 48;
const REDRAW: Duration = Duration::from_millis(100);

#[derive(clap::Args)]
pub(super) struct Limits {
    /// The most bonds to take the hull of
    #[arg(long, value_name = "N", default_value_t = 100_000)]
    max_bonds: usize,
    /// About the most memory for the facets, in megabytes
    #[arg(long, value_name = "MB", default_value_t = Budget::DEFAULT_MEMORY / MEGABYTE)]
    max_memory: usize,
    #[command(flatten)]
    time: TimeLimit,
}

impl Limits {
    /// Starts the clock.
    pub(super) fn watch<'a>(&'a self, line: &'a Progress) -> Watch<'a> {
        Watch {
            limits: self,
            line,
            deadline: Deadline::after(self.time()),
            shown: Cell::new(self.time()),
        }
    }

    pub(super) fn guard(&self) -> Option<TimeGuard> {
        self.time.guard(None)
    }

    pub(super) fn time(&self) -> Duration {
        self.time.time_limit
    }

    fn memory(&self) -> usize {
        self.max_memory.saturating_mul(MEGABYTE)
    }
}

/// Holds one graph's run to the limits.
pub(super) struct Watch<'a> {
    limits: &'a Limits,
    line: &'a Progress,
    pub deadline: Deadline,
    /// The time that was left when the line was last changed.
    shown: Cell<Duration>,
}

impl Watch<'_> {
    /// Runs `work` within the limits, and says which was met if it stops.
    pub(super) fn run<T>(
        &self,
        work: impl FnOnce(&mut Budget) -> Result<T, FacetError>,
    ) -> Result<T> {
        self.run_until("all facets were found", work)
    }

    /// As [`run`](Self::run), for work with another `goal`.
    pub(super) fn run_until<T>(
        &self,
        goal: &str,
        work: impl FnOnce(&mut Budget) -> Result<T, FacetError>,
    ) -> Result<T> {
        let Limits { max_bonds, max_memory, .. } = *self.limits;
        let last = Cell::new(facets::Progress::default());
        let mut budget = Budget::new(self.limits.memory()).watched_by(|progress| {
            last.set(progress);
            if progress.points > max_bonds {
                ControlFlow::Break(())
            } else {
                self.tick(|| describe(progress))
            }
        });
        work(&mut budget).map_err(|error| {
            let so_far = match last.get().facets {
                0 => String::new(),
                facets => format!(" (one hull has at least {})", grouped(facets)),
            };
            match error {
                FacetError::Hull(HullError::OutOfMemory(_)) => past_limit(format!(
                    "{} MB were used up before {goal}{so_far}; raise --max-memory",
                    grouped(max_memory)
                )),
                FacetError::Hull(HullError::Stopped) if last.get().points > max_bonds => {
                    past_limit(format!(
                        "there are more than {}; raise --max-bonds",
                        counted(max_bonds, "bond")
                    ))
                }
                FacetError::Hull(HullError::Stopped) => {
                    self.out_of_time(&format!("{goal}{so_far}"))
                }
                FacetError::NoBond(why) => why.into(),
                FacetError::Fault => {
                    Stop(Status::CheckFailed, format!("{error}; --direct does without")).into()
                }
                other => other.into(),
            }
        })
    }

    /// Refuses at once to find facets that are known to be too many.
    pub(super) fn expect_room_for(&self, count: &FacetCount) -> Result<()> {
        if count.facets <= (self.limits.memory() / LEAST_FACET_BYTES).into() {
            return Ok(());
        }
        Err(past_limit(format!(
            "the {} facets can be counted, but not held in {} MB; ask for the count alone, or raise --max-memory",
            grouped(&count.facets),
            grouped(self.limits.max_memory)
        )))
    }

    pub(super) fn proving(&self, checked: Checked, polytope: &Polytope) -> ControlFlow<()> {
        self.tick(|| {
            let all = polytope.facet_count() + polytope.points().count();
            format!(
                "proving: {} of {} facets and bonds",
                grouped(checked.facets + checked.vertices),
                grouped(all)
            )
        })
    }

    pub(super) fn show(&self, doing: &'static str) {
        self.line.set(doing);
    }

    pub(super) fn out_of_time(&self, goal: &str) -> Error {
        let seconds = self.limits.time.time_limit.as_secs_f64();
        past_limit(format!("{seconds} s passed before {goal}; raise --time-limit"))
    }

    fn tick(&self, doing: impl FnOnce() -> String) -> ControlFlow<()> {
        let left = self.deadline.for_search();
        if self.shown.get() - left >= REDRAW {
            self.shown.set(left);
            self.line.set(doing());
        }
        if left.is_zero() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    }
}

fn past_limit(message: String) -> Error {
    Stop(Status::PastLimit, message).into()
}

fn describe(progress: facets::Progress) -> String {
    let facets::Progress { facets, classes, classes_done, points, points_done, .. } = progress;
    let [bonds, added] = [points, points_done].map(grouped);
    match (facets, points_done) {
        _ if progress.sums > 0 => {
            format!("folding: {} of {}", grouped(progress.sums_done), counted(progress.sums, "sum"))
        }
        _ if points == 0 => "working".to_owned(),
        (0, 0) => format!("listing bonds: {bonds}"),
        (0, _) => format!("taking the hull: {added} of {bonds} bonds"),
        _ => format!(
            "{} so far: {} of {} classes searched",
            counted(facets, "facet"),
            grouped(classes_done),
            grouped(classes)
        ),
    }
}
