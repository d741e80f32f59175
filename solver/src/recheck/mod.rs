//! Questions about an answer that are settled by checking other problems.

mod bounded;
mod unsat_core;
mod zero_power;

pub use bounded::search_small_exponents;
pub use unsat_core::unsat_core;
pub use zero_power::prefer_zero_powers;
