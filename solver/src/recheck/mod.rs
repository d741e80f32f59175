//! Questions about an `unsat` answer that are settled by checking other problems.

mod bounded;
mod unsat_core;

pub use bounded::search_small_exponents;
pub use unsat_core::unsat_core;
