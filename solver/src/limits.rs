//! The limits on computed numbers and on time, and the guard that keeps recursion off the end of
//! the stack.

use crate::answer::Reason;
use std::cell::Cell;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Instant;

/// The largest number that is ever computed, in bits: about 1.26 million digits.
pub const MAX_NUMBER_BITS: usize = 1 << 22;

/// The highest degree of a polynomial that Z3 gets. It would write out every factor.
pub const MAX_Z3_DEGREE: usize = 1 << 14;

/// When a check has to give up.
#[derive(Clone, Debug, Default)]
pub struct Stop {
    pub deadline: Option<Instant>,
    pub cancelled: Arc<AtomicBool>,
}

impl Stop {
    pub fn check(&self) -> Result<(), Reason> {
        if self.cancelled.load(Ordering::Relaxed) {
            Err(Reason::Cancelled)
        } else if self.deadline.is_some_and(|deadline| Instant::now() >= deadline) {
            Err(Reason::Timeout)
        } else {
            Ok(())
        }
    }
}

/// Runs one level of a recursion, on a new stack segment if this one is nearly used up.
#[inline]
pub fn deep<T>(level: impl FnOnce() -> T) -> T {
    thread_local!(static DEPTH: Cell<usize> = const { Cell::new(0) });
    // Finding the stack's end costs system calls, which shallow terms need not pay.
    const UNGUARDED_LEVELS: usize = 32;
    let depth = DEPTH.replace(DEPTH.get() + 1);
    let result = if depth < UNGUARDED_LEVELS {
        level()
    } else {
        stacker::maybe_grow(256 << 10, 8 << 20, level)
    };
    DEPTH.set(depth);
    result
}
