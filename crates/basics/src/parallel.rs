//! Work on several threads whose results come back in order.

use std::num::NonZeroUsize;
use std::panic::resume_unwind;
use std::sync::mpsc::sync_channel;
use std::thread;

/// Jobs that a thread may have waiting or finished. It bounds the memory in flight.
const BACKLOG: usize = 4;

/// The number of threads that the machine runs at once.
pub fn available_threads() -> NonZeroUsize {
    thread::available_parallelism().unwrap_or(NonZeroUsize::MIN)
}

/// Runs two tasks, at once if the `size` of their input is worth starting a thread.
pub fn side_by_side<A, B: Send>(
    size: usize,
    first: impl FnOnce() -> A,
    second: impl FnOnce() -> B + Send,
) -> (A, B) {
    const WORTH_A_THREAD: usize = 20_000;
    if size < WORTH_A_THREAD {
        return (first(), second());
    }
    thread::scope(|scope| {
        let second = scope.spawn(second);
        (first(), second.join().unwrap_or_else(|panic| resume_unwind(panic)))
    })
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
    thread::scope(|scope| {
        let work = &work;
        let start_lane = |_| {
            let (job_sender, job_receiver) = sync_channel(BACKLOG);
            let (done_sender, done_receiver) = sync_channel(BACKLOG);
            scope.spawn(move || {
                job_receiver.iter().all(|job| done_sender.send(work(job)).is_ok());
            });
            (job_sender, done_receiver)
        };
        let lanes: Vec<_> = (0..threads.get()).map(start_lane).collect();
        let (mut sent, mut received) = (0, 0);
        loop {
            while sent - received < BACKLOG * lanes.len()
                && let Some(job) = jobs.next()
                && lanes[sent % lanes.len()].0.send(job).is_ok()
            {
                sent += 1;
            }
            if received == sent {
                return Ok(());
            }
            // A lane closes only by a panic, which the scope passes on.
            let Ok(done) = lanes[received % lanes.len()].1.recv() else { return Ok(()) };
            received += 1;
            consume(done)?;
        }
    })
}

#[cfg(test)]
mod tests {
    use super::*;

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
