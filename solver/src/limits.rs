//! The limits on what a check computes. Those on its input are in [`crate::language::limits`].

/// The largest number that is ever computed, in bits: about 1.26 million digits.
pub const MAX_NUMBER_BITS: usize = 1 << 22;

/// The highest degree of a polynomial that Z3 gets. It would write out every factor.
pub const MAX_Z3_DEGREE: usize = 1 << 14;
