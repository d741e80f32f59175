//! Ending a check at a deadline or a limit on memory, from another thread or from a signal handler.

use super::Reason;
use super::memory::Watch;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed, Ordering::SeqCst};
use std::time::Instant;

/// When a check has to give up.
#[derive(Clone, Debug, Default)]
pub struct Stop {
    pub deadline: Option<Instant>,
    pub cancelled: Arc<AtomicBool>,
    pub memory: Arc<Watch>,
}

impl Stop {
    /// `memory` is as for [`Watch::new`].
    pub fn new(deadline: Option<Instant>, memory: Option<u64>) -> Self {
        Self { deadline, cancelled: Arc::default(), memory: Arc::new(Watch::new(memory)) }
    }

    pub fn check(&self) -> Result<(), Reason> {
        let now = Instant::now();
        if self.cancelled.load(Relaxed) {
            Err(Reason::Cancelled)
        } else if self.deadline.is_some_and(|deadline| now >= deadline) {
            Err(Reason::Timeout)
        } else if self.memory.is_exceeded(now) {
            Err(Reason::OutOfMemory)
        } else {
            Ok(())
        }
    }
}

/// Ends a check from outside. Clones control the same solver.
///
/// Its methods only touch atomics, so a signal handler may call them.
#[derive(Clone, Debug, Default)]
pub struct Canceller {
    cancelled: Arc<AtomicBool>,
    checking: Arc<AtomicBool>,
}

impl Canceller {
    /// Makes the running check answer `unknown`, or the next one if none is running.
    pub fn cancel(&self) {
        self.cancelled.store(true, SeqCst);
    }

    /// Whether a check is running that has not been cancelled.
    pub fn is_checking(&self) -> bool {
        self.checking.load(SeqCst) && !self.cancelled.load(SeqCst)
    }

    /// Runs `work` as one check, which uses up a cancellation.
    pub(crate) fn during<T>(&self, stop: Stop, work: impl FnOnce(Stop) -> T) -> T {
        self.checking.store(true, SeqCst);
        let result = work(Stop { cancelled: self.cancelled.clone(), ..stop });
        self.checking.store(false, SeqCst);
        self.cancelled.store(false, SeqCst);
        result
    }
}
