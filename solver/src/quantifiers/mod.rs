//! What a client wrote, as ground formulas and universal formulas to take instances of.

mod candidates;
mod elimination;
mod grounding;
mod instances;
mod matching;
mod samples;
mod triggers;
mod universal;
mod witnesses;

pub use grounding::Problem;
pub use instances::Instances;
pub use triggers::applications;
pub use universal::{Kind, Universal, clauses, conjuncts};
pub use witnesses::Witnesses;
