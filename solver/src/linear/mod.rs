//! Linear reasoning, in which each monomial counts as an unknown of its own.
//!
//! A [`Relaxation`] turns facts into rows. [`fourier_motzkin`] refutes them or guesses a point at a
//! small cost, and [`polyhedra`] decides them.

mod back_substitution;
mod columns;
pub mod fourier_motzkin;
pub mod polyhedra;
pub mod power_cuts;
pub mod powers;
mod products;
pub mod projection;
mod relaxation;

pub use back_substitution::MAX_GUESS_BITS;
pub use columns::{Columns, slacks};
pub use relaxation::{Purpose, Relaxation};

pub type Rows = Vec<crate::algebra::Bound>;
