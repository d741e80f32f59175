//! What ends a check: its deadline, its memory, its work and the size of its numbers.
//!
//! The limits on the input are in `language::limits`.

pub mod memory;
pub mod meter;
mod reason;
mod recursion;
mod stop;
pub mod worker;

pub use reason::Reason;
pub use recursion::deep;
pub use stop::{Canceller, Stop};

/// The largest number that is ever computed, in bits: about 1.26 million digits.
pub const MAX_NUMBER_BITS: usize = 1 << 22;

/// The highest degree of a polynomial that Z3 gets. It would write out every factor.
pub const MAX_Z3_DEGREE: usize = 1 << 14;
