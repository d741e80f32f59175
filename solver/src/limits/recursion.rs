//! Keeps recursion over deep terms metered, and off the end of the stack.

use super::meter;
use std::cell::Cell;

thread_local!(static DEPTH: Cell<usize> = const { Cell::new(0) });

/// Restores the depth, also when the meter unwinds.
struct Level(usize);

impl Drop for Level {
    #[inline]
    fn drop(&mut self) {
        DEPTH.set(self.0);
    }
}

/// Runs one level of a recursion, on a new stack segment if this one is nearly used up.
#[inline]
pub fn deep<T>(level: impl FnOnce() -> T) -> T {
    // Finding the stack's end costs system calls, which shallow terms need not pay.
    const UNGUARDED_LEVELS: usize = 32;
    meter::charge(2);
    let outer = Level(DEPTH.replace(DEPTH.get() + 1));
    if outer.0 < UNGUARDED_LEVELS {
        level()
    } else {
        stacker::maybe_grow(256 << 10, 8 << 20, level)
    }
}
