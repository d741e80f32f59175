//! Time and memory stay in proportion to the size of the input.

use crate::failure::{Result, unreadable};
use std::cell::Cell;

/// The largest problem or certificate, in bytes.
pub const MAX_BYTES: usize = 64 << 20;
/// Of parentheses, and of terms once their names are expanded.
pub const MAX_DEPTH: usize = 4000;
/// Enough for every recursion to that depth.
pub const STACK_BYTES: usize = 128 << 20;
pub const MAX_BITS: usize = 1 << 20;
pub const MAX_DEGREE: usize = 1024;
/// The terms of a product, before like ones are collected.
pub const MAX_PRODUCT: usize = 1 << 18;

/// The work that is left. A unit stands for a few operations, or about a word of memory.
pub struct Budget(Cell<usize>);

impl Budget {
    pub fn for_input(bytes: usize) -> Self {
        Self(Cell::new(50_000_000 + 200 * bytes))
    }

    pub fn spend(&self, work: usize) -> Result<()> {
        let left = self.0.get().checked_sub(work);
        self.0.set(left.unwrap_or(0));
        left.map_or_else(|| unreadable("it takes too much work for its size"), |_| Ok(()))
    }

    /// Takes away half of what is left, until it is given back.
    pub fn reserve(&self) -> usize {
        let half = self.0.get() / 2;
        self.0.set(self.0.get() - half);
        half
    }

    pub fn give_back(&self, reserve: usize) {
        self.0.set(self.0.get() + reserve);
    }
}
