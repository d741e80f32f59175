//! Reasoning about `piand`, at any width.
//!
//! [`Encoding`] takes the operator out of formulas, for unknowns that stand for the bits that some
//! words have in common. What is true of those comes from [`facts`], in arithmetic, and from the
//! [`Automaton`], which reads them bit by bit.

mod automaton;
mod circuit;
mod encoding;
pub mod facts;
mod table;
#[cfg(test)]
mod tests;

pub use automaton::{Automaton, Progress};
pub use circuit::Shifts;
pub use encoding::Encoding;
