//! Axioms that give a function a closed form, or nearly, and a claim about it.

mod divisions;
mod families;
mod powers;

use super::scripts::answer;
use crate::config::Preset;
use fastrand::Rng;
use std::time::Duration;

pub fn trial(seed: u64, limit: Duration) -> Option<bool> {
    let rng = &mut Rng::with_seed(seed);
    let make = [powers::problem, families::problem, families::problem, divisions::problem];
    let make = make[(seed % 4) as usize];
    let (commands, is_sat) = (0..1000).find_map(|_| make(rng)).expect("the oracle decides some");
    answer(&(commands + "(check-sat)\n"), is_sat, Preset::Default, seed, limit)
}
