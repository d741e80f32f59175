//! Keeps recursion over deep terms off the end of the stack.

use std::cell::Cell;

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
