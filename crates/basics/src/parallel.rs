//! Work on several threads whose results come back in order.
//!
//! Threads and channels are much code. So the generic functions hand theirs to plain ones, which are
//! compiled once and not for each caller.

use std::num::NonZeroUsize;
use std::panic::resume_unwind;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc::sync_channel;
use std::sync::{Mutex, PoisonError};
use std::thread;

/// Jobs that a thread may have waiting or finished. It bounds the memory in flight.
const BACKLOG: usize = 4;

static MOST_THREADS: AtomicUsize = AtomicUsize::new(usize::MAX);

/// Caps [`available_threads`] for the whole process, or with `None` lifts the cap.
pub fn limit_threads(most: Option<NonZeroUsize>) {
    MOST_THREADS.store(most.map_or(usize::MAX, NonZeroUsize::get), Ordering::Relaxed);
}

/// The number of threads that the machine runs at once, or fewer after [`limit_threads`].
pub fn available_threads() -> NonZeroUsize {
    let machine = thread::available_parallelism().map_or(1, NonZeroUsize::get);
    NonZeroUsize::new(machine.min(MOST_THREADS.load(Ordering::Relaxed)))
        .unwrap_or(NonZeroUsize::MIN)
}

/// Runs two tasks, at once if the `size` of their input is worth starting a thread.
pub fn side_by_side<A, B: Send>(
    size: usize,
    first: impl FnOnce() -> A,
    second: impl FnOnce() -> B + Send,
) -> (A, B) {
    const WORTH_A_THREAD: usize = 20_000;
    if size < WORTH_A_THREAD || MOST_THREADS.load(Ordering::Relaxed) == 1 {
        return (first(), second());
    }
    let (mut first, mut second, mut a, mut b) = (Some(first), Some(second), None, None);
    at_once(&mut || a = first.take().map(|task| task()), &mut || {
        b = second.take().map(|task| task());
    });
    a.zip(b).expect("both tasks have run")
}

fn at_once(first: &mut dyn FnMut(), second: &mut (dyn FnMut() + Send)) {
    thread::scope(|scope| {
        let second = scope.spawn(second);
        first();
        second.join().unwrap_or_else(|panic| resume_unwind(panic));
    });
}

/// Runs `work` on each job, on `threads` threads, and hands the results to `consume` in the order
/// of the jobs, so that the outcome does not depend on the number of threads.
///
/// Jobs are drawn only as fast as results are consumed. A lone job runs on the calling thread.
///
/// # Errors
/// The first error of `consume`, after which no more jobs are drawn.
pub fn map_in_order<Job: Send, Done: Send, E>(
    threads: NonZeroUsize,
    jobs: impl IntoIterator<Item = Job>,
    work: impl Fn(Job) -> Done + Sync,
    mut consume: impl FnMut(Done) -> Result<(), E>,
) -> Result<(), E> {
    let mut rest = jobs.into_iter().fuse().peekable();
    let first = rest.next();
    let alone = threads.get() == 1 || rest.peek().is_none();
    let mut jobs = first.into_iter().chain(rest);
    if alone {
        return jobs.try_for_each(|job| consume(work(job)));
    }
    let slots = BACKLOG * threads.get();
    let (waiting, done) = (Slots::new(slots), Slots::new(slots));
    let mut outcome = Ok(());
    in_lanes(
        threads.get(),
        &mut |slot| jobs.next().map(|job| waiting.put(slot, job)).is_some(),
        &|slot| done.put(slot, work(waiting.take(slot))),
        &mut |slot| {
            outcome = consume(done.take(slot));
            outcome.is_ok()
        },
    );
    outcome
}

/// Where values wait on their way between threads.
struct Slots<T>(Vec<Mutex<Option<T>>>);

impl<T> Slots<T> {
    fn new(count: usize) -> Self {
        Self((0..count).map(|_| Mutex::new(None)).collect())
    }

    fn put(&self, slot: usize, value: T) {
        *self.0[slot].lock().unwrap_or_else(PoisonError::into_inner) = Some(value);
    }

    fn take(&self, slot: usize) -> T {
        let value = self.0[slot].lock().unwrap_or_else(PoisonError::into_inner).take();
        value.expect("a slot is filled before it is passed on")
    }
}

/// Passes each of `BACKLOG` slots per thread, round and round, through `draw`, `work` and `consume`.
/// The first and the last say whether to go on.
fn in_lanes(
    threads: usize,
    draw: &mut dyn FnMut(usize) -> bool,
    work: &(dyn Fn(usize) + Sync),
    consume: &mut dyn FnMut(usize) -> bool,
) {
    thread::scope(|scope| {
        let start_lane = |_| {
            let (job_sender, job_receiver) = sync_channel(BACKLOG);
            let (done_sender, done_receiver) = sync_channel(BACKLOG);
            scope.spawn(move || {
                job_receiver.iter().all(|slot| {
                    work(slot);
                    done_sender.send(slot).is_ok()
                });
            });
            (job_sender, done_receiver)
        };
        let lanes: Vec<_> = (0..threads).map(start_lane).collect();
        let (slots, mut sent, mut received) = (BACKLOG * threads, 0, 0);
        loop {
            while sent - received < slots
                && draw(sent % slots)
                && lanes[sent % threads].0.send(sent % slots).is_ok()
            {
                sent += 1;
            }
            // A lane closes only by a panic, which the scope passes on.
            if received == sent || !lanes[received % threads].1.recv().is_ok_and(&mut *consume) {
                return;
            }
            received += 1;
        }
    });
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_cap_of_one_keeps_all_work_on_the_calling_thread() {
        let are_apart = || {
            let ids =
                side_by_side(usize::MAX, || thread::current().id(), || thread::current().id());
            ids.0 != ids.1
        };
        limit_threads(Some(NonZeroUsize::MIN));
        assert_eq!((are_apart(), available_threads().get()), (false, 1));
        limit_threads(None);
        assert!(are_apart());
    }

    #[test]
    fn results_keep_their_order_and_an_error_stops_an_endless_stream() {
        for threads in (1..5).filter_map(NonZeroUsize::new) {
            let mut squares = Vec::new();
            let outcome = map_in_order(
                threads,
                0_u64..,
                |n| n * n,
                |square| {
                    squares.push(square);
                    if squares.len() < 100 { Ok(()) } else { Err("enough") }
                },
            );
            assert_eq!(outcome, Err("enough"));
            assert!(squares.into_iter().eq((0..100).map(|n| n * n)));
        }
    }
}
