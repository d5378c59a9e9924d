//! The last resort for two promises: a command ends with its time limit, and running out of memory
//! is exit code 4 and no abort. Output files have no name until they are whole, so none is harmed.

use std::alloc::{GlobalAlloc, Layout, System};
use std::io::{self, Write};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::time::Duration;
use std::{process, thread};

use bondlp::{Cancel, Memory};

use super::status::Status;

const OUT_OF_MEMORY: &str = "error: the work is past the limit of the memory that is available; lower --budget, or take a smaller graph\n";
const OUT_OF_TIME: &str = "error: the time ran out; raise --time-limit\n";

/// Does not allocate.
fn stop(message: &str) -> ! {
    let _ = io::stderr().write_all(message.as_bytes());
    process::exit(Status::PastLimit.code().into())
}

/// Whether the command is running, and not some other user of the same allocator.
static IS_GUARDED: AtomicBool = AtomicBool::new(false);

/// The system's allocator, but that the command ends with a message when it has no more to give.
pub struct Allocator;

#[inline]
fn checked(block: *mut u8) -> *mut u8 {
    if block.is_null() && IS_GUARDED.load(Ordering::Relaxed) {
        stop(OUT_OF_MEMORY);
    }
    block
}

// SAFETY: every call goes to `System` as it is.
#[allow(unsafe_code)]
unsafe impl GlobalAlloc for Allocator {
    #[inline]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        checked(unsafe { System.alloc(layout) })
    }

    #[inline]
    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        checked(unsafe { System.alloc_zeroed(layout) })
    }

    #[inline]
    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        checked(unsafe { System.realloc(block, layout, size) })
    }

    #[inline]
    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        unsafe { System.dealloc(block, layout) }
    }
}

/// Guards the memory until it is dropped.
pub(crate) struct MemoryGuard(
    #[expect(dead_code, reason = "dropping it ends the watch")] Sender<()>,
);

impl MemoryGuard {
    /// Linux seldom refuses memory, and kills the process when it is used. So its size is watched.
    pub(crate) fn start() -> Self {
        IS_GUARDED.store(true, Ordering::Relaxed);
        let usual = std::panic::take_hook();
        std::panic::set_hook(Box::new(move |panic| {
            // A thread's stack is memory too.
            if panic.to_string().contains("failed to spawn thread") {
                stop(OUT_OF_MEMORY)
            } else {
                usual(panic)
            }
        }));
        Self(repeat(Duration::from_millis(100), || {
            if Memory::now().is_some_and(|memory| memory.room < memory.held / 16) {
                stop(OUT_OF_MEMORY);
            }
        }))
    }
}

impl Drop for MemoryGuard {
    fn drop(&mut self) {
        IS_GUARDED.store(false, Ordering::Relaxed);
    }
}

/// Ends the command soon after a time limit, unless it is dropped first.
pub(crate) struct TimeGuard(#[expect(dead_code, reason = "dropping it ends the watch")] Sender<()>);

impl TimeGuard {
    /// Work that is late gets the word of `cancel` first, and so can end in good order.
    pub(crate) fn start(limit: Duration, cancel: Option<Cancel>) -> Self {
        let (slack, began) = ((limit / 10).max(Duration::from_secs(1)), std::time::Instant::now());
        Self(repeat(Duration::from_millis(25), move || {
            let late = began.elapsed().saturating_sub(limit);
            if late >= slack.mul_f64(0.9) {
                stop(OUT_OF_TIME);
            }
            cancel.iter().filter(|_| late >= slack / 2).for_each(Cancel::cancel);
        }))
    }
}

/// Calls `look` after each `pause` on a thread of its own, until the sender is dropped.
fn repeat(pause: Duration, look: impl Fn() + Send + 'static) -> Sender<()> {
    let (sender, receiver) = mpsc::channel();
    // Without the thread the command still works, and only this last resort is missing.
    let _ = thread::Builder::new().stack_size(1 << 16).spawn(move || {
        while receiver.recv_timeout(pause) == Err(RecvTimeoutError::Timeout) {
            look();
        }
    });
    sender
}
