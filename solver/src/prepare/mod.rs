//! What a client wrote, as ground formulas and universal formulas to take instances of.

mod elimination;
mod floats;
mod grounding;
mod matching;
mod powers;
mod real_powers;
mod recognition;
#[cfg(test)]
mod tests;
mod universal;
mod witnesses;

pub use floats::defined_conversions;
pub use grounding::Problem;
pub use matching::Index;
pub use powers::Powers;
pub use real_powers::real_power_cases;
pub use recognition::recognise;
pub use universal::Universal;
pub use witnesses::Witnesses;
