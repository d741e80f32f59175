//! Exact arithmetic: metered integers, powers up to a size, residues and primes.

pub mod discrete_logarithm;
mod functions;
mod int;
pub mod large_primes;
pub mod modular;
mod operators;
pub mod primes;

pub use dashu_ratio::RBig;
pub use functions::*;
pub use int::Int;
