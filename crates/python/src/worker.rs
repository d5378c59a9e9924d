//! Long work runs on a thread of its own, while the caller waits without the GIL.
//!
//! Ctrl-C thus returns at once from any call. The work is cancelled, and ends at its next check.

use std::any::Any;
use std::panic::{self, AssertUnwindSafe};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, SyncSender};
use std::sync::{Mutex, PoisonError};
use std::thread;
use std::time::Duration;

use bondlp::{Cancel, Memory};
use pyo3::prelude::*;

use crate::errors::{InternalError, LimitError};

/// How often a waiting caller looks for signals.
const POLL: Duration = Duration::from_millis(50);
/// That of a main thread.
const STACK_BYTES: usize = 8 << 20;
/// How many results may be made before they are asked for.
const AHEAD: usize = 32;
const OUT_OF_MEMORY: &str =
    "the work is about to outgrow the memory; lower budget=, or take a smaller graph";

/// A thread that sends results. Dropping it cancels the work.
pub(crate) struct Worker<T> {
    results: Mutex<Receiver<PyResult<T>>>,
    cancel: Cancel,
}

/// Boxed, so that a thread and a channel are not compiled anew for each call.
type Work<T> = Box<dyn FnOnce(&Cancel, &Outbox<T>) -> PyResult<()> + Send>;

pub(crate) struct Outbox<T>(SyncSender<PyResult<T>>);

impl<T> Outbox<T> {
    /// Sends items up to the first error, for as long as somebody may still ask for them.
    pub(crate) fn send_all(&self, items: impl IntoIterator<Item = PyResult<T>>) -> PyResult<()> {
        for item in items {
            if self.0.send(Ok(item?)).is_err() {
                break;
            }
        }
        Ok(())
    }
}

impl<T: Send + 'static> Worker<T> {
    pub(crate) fn start(work: Work<T>) -> PyResult<Self> {
        let (sender, results) = mpsc::sync_channel(AHEAD);
        let cancel = Cancel::default();
        let (flag, outbox) = (cancel.clone(), Outbox(sender));
        thread::Builder::new().stack_size(STACK_BYTES).spawn(move || {
            let outcome = panic::catch_unwind(AssertUnwindSafe(|| work(&flag, &outbox)));
            let fault = |_| Err(InternalError::new_err("a fault in bondlp; see standard error"));
            if let Err(error) = outcome.unwrap_or_else(fault) {
                let _ = outbox.0.send(Err(error));
            }
        })?;
        Ok(Self { results: Mutex::new(results), cancel })
    }

    /// The next result, or `None` after the last. A signal that ends the wait ends the work too,
    /// since a traceback may keep this worker alive for long.
    pub(crate) fn next(&self, py: Python<'_>) -> PyResult<Option<T>> {
        let results = || self.results.lock().unwrap_or_else(PoisonError::into_inner);
        let mut held_at_first = None;
        while !self.cancel.is_cancelled() {
            match py.detach(|| results().recv_timeout(POLL)) {
                Ok(result) => return result.map(Some),
                Err(RecvTimeoutError::Disconnected) => return Ok(None),
                Err(RecvTimeoutError::Timeout) => {
                    py.check_signals().inspect_err(|_| self.cancel.cancel())?;
                    // Linux seldom refuses memory, and would kill the interpreter when it is used.
                    let Some(Memory { held, room, .. }) = Memory::now() else { continue };
                    if room < held.saturating_sub(*held_at_first.get_or_insert(held)) / 8 {
                        self.cancel.cancel();
                        return Err(LimitError::new_err(OUT_OF_MEMORY));
                    }
                }
            }
        }
        Err(LimitError::new_err("this iterator was interrupted, and cannot go on; make a new one"))
    }
}

impl<T> Drop for Worker<T> {
    fn drop(&mut self) {
        self.cancel.cancel();
    }
}

/// The one result of some work.
pub(crate) fn run<T: Send + 'static>(
    py: Python<'_>,
    work: impl FnOnce(&Cancel) -> PyResult<T> + Send + 'static,
) -> PyResult<T> {
    let worker = Worker::<Box<dyn Any + Send>>::start(Box::new(|cancel, outbox| {
        outbox.send_all([Ok(Box::new(work(cancel)?) as _)])
    }))?;
    let result = worker.next(py)?.and_then(|result| result.downcast().ok());
    Ok(*result.ok_or_else(|| InternalError::new_err("the work ended without a result"))?)
}
