//! The order in which strategies are tried, and what each of their Z3 calls may cost.

use crate::backend::{self, Procedure, Strategy};

const PROCEDURES: [Procedure; 4] =
    [Procedure::Incremental, Procedure::Standard, Procedure::Nlsat, Procedure::OldArithmetic];
/// In Z3's resource units. It doubles with each round through the procedures.
const FIRST_BUDGET: u32 = 100_000;
/// The presolver gets another turn after this many Z3 calls, twice as many, and so on.
const CALLS_BEFORE_DIVE: u64 = 64;

#[derive(Default)]
pub struct Rotation {
    turn: u32,
    /// How many procedures in a row have given up before their budget ran out.
    incomplete: usize,
}

impl Rotation {
    fn round(&self) -> u32 {
        self.turn / PROCEDURES.len() as u32
    }

    pub fn strategy(&self) -> Strategy {
        Strategy {
            procedure: PROCEDURES[self.turn as usize % PROCEDURES.len()],
            seed: self.round(),
            budget: 2u32
                .checked_pow(self.round())
                .and_then(|factor| factor.checked_mul(FIRST_BUDGET)),
        }
    }

    /// The next strategy after one gave up for this reason, unless more effort would not help.
    pub fn after(&mut self, why: &str) -> Option<Strategy> {
        self.turn += 1;
        self.incomplete = if backend::is_out_of_budget(why) { 0 } else { self.incomplete + 1 };
        (self.incomplete < 2 * PROCEDURES.len()).then(|| self.strategy())
    }

    /// The presolver is one more strategy, which also runs when refinement does not end.
    pub fn is_dive_due(&self, dives: u32, calls: u64) -> bool {
        self.round() > dives || calls >= CALLS_BEFORE_DIVE << dives.min(32)
    }
}
