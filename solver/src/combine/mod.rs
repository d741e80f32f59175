//! The presolver as a theory beside Z3.
//!
//! Z3 gets the formulas with their nonlinear terms uninterpreted. The literals that its candidate
//! rests on are a case for the presolver, and a refutation goes back to Z3 as a clause.

mod abstraction;
mod conflict;
mod implicant;
mod pins;
#[cfg(test)]
mod tests;

pub use abstraction::Abstraction;
pub use conflict::least_refuted;
pub use implicant::Case;
pub use pins::pinned;
