//! Limits on a run, and reports from it.

use std::num::NonZeroUsize;
use std::ops::ControlFlow;
use std::time::Duration;

use bondlp_basics::{Cancel, Meter, available_threads};

use crate::{HullError, Integer};

/// How far a run has come.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Progress {
    /// The facets known so far. Without symmetries, none is known before the end.
    pub facets: usize,
    /// The classes that those facets form.
    pub classes: usize,
    /// The classes whose neighbours are all known.
    pub classes_done: usize,
    /// The points of the hull in hand: the polytope's, or one facet's.
    pub points: usize,
    /// How many of them have been added.
    pub points_done: usize,
    /// The 2-sums of the block that is being folded.
    pub sums: usize,
    /// How many of them are done.
    pub sums_done: usize,
}

/// The memory and the time that a run may take, and a watcher who hears of its progress and may stop it.
pub struct Budget<'a> {
    memory: usize,
    watcher: Box<dyn FnMut(Progress) -> ControlFlow<()> + 'a>,
    meter: Meter,
    /// `None` until it is set or needed, as asking the system takes longer than a small hull.
    threads: Option<NonZeroUsize>,
    pub(crate) progress: Progress,
    /// Bytes taken by the facets that are known for good.
    pub(crate) held: usize,
}

impl<'a> Budget<'a> {
    /// The bytes that the default budget allows.
    pub const DEFAULT_MEMORY: usize = 500_000_000;

    /// Allows about `memory` bytes. They are reckoned from the sizes of the tables, so a run stops
    /// at the same place every time.
    pub fn new(memory: usize) -> Self {
        let watcher = Box::new(|_| ControlFlow::Continue(()));
        Self {
            memory,
            watcher,
            meter: Meter::unlimited(),
            threads: None,
            progress: Progress::default(),
            held: 0,
        }
    }

    /// Calls `watcher` after every small step, so it should be quick. If it breaks, the run ends
    /// with [`HullError::Stopped`].
    #[must_use]
    pub fn watched_by(self, watcher: impl FnMut(Progress) -> ControlFlow<()> + 'a) -> Self {
        Self { watcher: Box::new(watcher), ..self }
    }

    /// Ends the run with [`HullError::Stopped`] soon after another thread raises `cancel`.
    #[must_use]
    pub fn cancelled_by(self, cancel: Cancel) -> Self {
        Self { meter: Meter::new(self.meter.time_left(), &cancel), ..self }
    }

    /// Ends the run with [`HullError::Stopped`] once `time_limit` has passed from now.
    #[must_use]
    pub fn with_time_limit(self, time_limit: Duration) -> Self {
        Self { meter: self.meter.with_share_of_time(0.0).with_extra_time(time_limit), ..self }
    }

    /// Uses this many threads, and not as many as the machine has. The results are the same.
    #[must_use]
    pub fn with_threads(self, threads: NonZeroUsize) -> Self {
        Self { threads: Some(threads), ..self }
    }

    pub(crate) fn threads(&mut self) -> NonZeroUsize {
        *self.threads.get_or_insert_with(available_threads)
    }

    /// Begins a run on `point_count` points, and sees that there is room for them. Whoever gathers
    /// points may call it as they come, to be stopped early.
    ///
    /// # Errors
    /// If there is no room, or the watcher breaks.
    pub fn admit(&mut self, coordinate_count: usize, point_count: usize) -> Result<(), HullError> {
        self.progress = Progress { points: point_count, ..Progress::default() };
        // The equations of the polytope and those of one face are each at first a square matrix.
        let per_coordinate = coordinate_count.saturating_mul(2 * size_of::<Integer>());
        let per_coordinate =
            per_coordinate.saturating_add(point_count.saturating_mul(size_of::<usize>()));
        self.held = per_coordinate.saturating_mul(coordinate_count);
        self.step(0)
    }

    /// Reports progress, and sees that there is room for `working` bytes beside those held.
    pub(crate) fn step(&mut self, working: usize) -> Result<(), HullError> {
        if self.held.saturating_add(working) > self.memory {
            return Err(HullError::OutOfMemory(self.memory));
        }
        if self.meter.has_expired() {
            return Err(HullError::Stopped);
        }
        match (self.watcher)(self.progress) {
            ControlFlow::Continue(()) => Ok(()),
            ControlFlow::Break(()) => Err(HullError::Stopped),
        }
    }
}

impl Default for Budget<'_> {
    fn default() -> Self {
        Self::new(Self::DEFAULT_MEMORY)
    }
}
