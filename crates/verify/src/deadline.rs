//! One time limit for work of several stages, each of which runs on a [`Meter`] made from it.

use std::io::{self, Write};
use std::time::{Duration, Instant};

use bondlp_basics::{Cancel, Meter};

const LEAST_GRACE: Duration = Duration::from_millis(700);

/// The end of a time limit. A search stops there, with what it has. Work that has no answer until it
/// is done, such as building or writing a model, gets a moment more, so that a limit of 0 still
/// serves a small graph. That moment is under a second or a tenth of the limit, whichever is more.
#[derive(Clone, Copy, Debug)]
pub struct Deadline {
    start: Instant,
    limit: Duration,
}

impl Deadline {
    /// Starts the clock.
    pub fn after(limit: Duration) -> Self {
        Self { start: Instant::now(), limit }
    }

    /// The time that is left for a search.
    pub fn for_search(&self) -> Duration {
        self.limit.saturating_sub(self.start.elapsed())
    }

    /// The time that is left for any other work.
    pub fn for_work(&self) -> Duration {
        let grace = LEAST_GRACE.max(self.limit / 14);
        self.limit.saturating_add(grace).saturating_sub(self.start.elapsed())
    }

    /// Whether no time is left for any work.
    pub fn has_passed(&self) -> bool {
        self.for_work().is_zero()
    }

    /// A writer that fails with [`io::ErrorKind::TimedOut`] once the deadline has passed.
    pub fn guard<W: Write>(self, out: W) -> impl Write {
        Guarded(out, self.meter(&Cancel::default()))
    }

    /// The meter for any work but a search.
    pub(crate) fn meter(&self, cancel: &Cancel) -> Meter {
        Meter::new(self.for_work(), cancel)
    }
}

/// A writer that fails once its meter has expired.
pub(crate) struct Guarded<W>(pub W, pub Meter);

impl<W: Write> Write for Guarded<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if self.1.has_expired() {
            return Err(io::Error::new(io::ErrorKind::TimedOut, "the time ran out"));
        }
        self.0.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.0.flush()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn work_outlasts_a_search_and_then_nothing_is_written() {
        let none = Deadline::after(Duration::ZERO);
        assert!(none.for_search().is_zero() && none.for_work() < Duration::from_secs(1));
        assert!(Deadline::after(Duration::MAX).guard(Vec::new()).write_all(b"x").is_ok());
        let past = Deadline { start: Instant::now() - Duration::from_secs(1), ..none };
        let refusal = past.guard(Vec::new()).write_all(b"x").unwrap_err();
        assert_eq!(refusal.kind(), io::ErrorKind::TimedOut);
    }
}
