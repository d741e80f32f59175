//! Ending a check from another thread or from a signal handler.

use crate::limits::Stop;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::SeqCst};
use std::time::Instant;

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
    pub(crate) fn during<T>(&self, deadline: Option<Instant>, work: impl FnOnce(Stop) -> T) -> T {
        self.checking.store(true, SeqCst);
        let result = work(Stop { deadline, cancelled: self.cancelled.clone() });
        self.checking.store(false, SeqCst);
        self.cancelled.store(false, SeqCst);
        result
    }
}
