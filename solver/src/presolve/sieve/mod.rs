//! Enumerates residue classes: the machinery behind the rules that argue modulo a number.

mod circuit;
mod classes;
pub mod moduli;
pub mod scan;

pub use circuit::{Circuit, Condition, MAX_UNKNOWNS, compile};
pub use classes::Sieve;
