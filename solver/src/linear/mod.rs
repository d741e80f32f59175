//! Linear reasoning, in which each monomial counts as an unknown of its own.
//!
//! [`relaxation`] turns facts into rows. [`fourier_motzkin`] refutes them or guesses a point at a
//! small cost, and [`polyhedra`] decides them.

mod back_substitution;
mod columns;
pub mod fourier_motzkin;
pub mod polyhedra;
pub mod power_cuts;
pub mod powers;
pub mod products;
pub mod projection;
pub mod relaxation;

pub use back_substitution::MAX_GUESS_BITS;
pub use columns::{Columns, slacks};

pub type Rows = Vec<crate::algebra::Bound>;
