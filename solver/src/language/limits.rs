//! The limits on the size of the input.

use crate::language::Error;
use crate::term::{Term, Terms};

/// How deep parentheses and terms may nest.
pub const MAX_NESTING: usize = 100_000;
/// How many different subterms a solver may hold.
pub const MAX_TERMS: usize = 1 << 22;
/// How many sorts one sort may be built from.
pub const MAX_SORT_SIZE: usize = crate::term::Sort::MAX_SIZE;
pub const MAX_INTEGER_DIGITS: usize = 1_000_000;
/// Lower than for integers, since reducing a fraction takes quadratic time.
pub const MAX_DECIMAL_DIGITS: usize = 100_000;
pub const MAX_WIDTH: usize = 1 << 16;
/// Up to this constant exponent a real power is written as a product.
pub const MAX_REAL_EXPONENT: usize = 10_000;
pub const MAX_COMMAND_BYTES: usize = 1 << 26;
pub const MAX_COMMAND_TOKENS: usize = 1 << 24;
/// How many nodes and edges the `define-fun`s in one command may expand to.
pub const MAX_EXPANSION: usize = 1 << 25;
pub const MAX_PRINTED_BYTES: usize = 1 << 28;

#[cold]
pub fn exceeded(limit: usize, what: &str) -> Error {
    Error::Limit(format!("more than {limit} {what}"))
}

/// Passes on a newly made term if it is within the limits.
#[inline]
pub fn admit(terms: &Terms, term: Term) -> Result<Term, Error> {
    if terms.depth(term) > MAX_NESTING {
        Err(exceeded(MAX_NESTING, "levels of nesting"))
    } else if terms.len() > MAX_TERMS {
        Err(exceeded(MAX_TERMS, "different subterms"))
    } else {
        Ok(term)
    }
}
