//! What each call to Z3 may cost before Z3 starts over with another seed.

use crate::backend::{self, Procedure, Reading, Strategy};
use crate::config::Config;
use crate::limits::Reason;

/// In Z3's resource units. It doubles with each round.
const FIRST_BUDGET: u32 = 100_000;
const STARTS_PER_ROUND: u32 = 2;
/// After this many starts in a row that gave up within their budget, more would not help.
const MAX_INCOMPLETE: u32 = 4;

pub struct Restarts {
    /// Without budgets there is one start, as in the paper.
    has_budgets: bool,
    has_quantifiers: bool,
    reading: Reading,
    count: u32,
    incomplete: u32,
}

impl Restarts {
    pub fn new(config: &Config, has_quantifiers: bool) -> Self {
        let reading = if config.instances { Reading::Ground } else { Reading::Recursive };
        Self { has_budgets: config.budgets, has_quantifiers, reading, count: 0, incomplete: 0 }
    }

    /// For linear formulas, on which Z3 seldom needs another start.
    pub fn of_cases() -> Self {
        let (reading, count) = (Reading::Ground, 2 * STARTS_PER_ROUND);
        Self { has_budgets: true, has_quantifiers: false, reading, count, incomplete: 0 }
    }

    pub fn round(&self) -> u32 {
        self.count / STARTS_PER_ROUND
    }

    pub fn strategy(&self) -> Strategy {
        if !self.has_budgets {
            // Beside a quantifier, the tactics of Z3 4.14.1 refute satisfiable formulas.
            let procedure =
                if self.has_quantifiers { Procedure::Incremental } else { Procedure::Plain };
            return Strategy { procedure, reading: self.reading, seed: 0, budget: None };
        }
        let budget =
            2u32.checked_pow(self.round()).and_then(|scale| scale.checked_mul(FIRST_BUDGET));
        Strategy {
            procedure: Procedure::Incremental,
            reading: self.reading,
            seed: self.count,
            budget,
        }
    }

    /// Moves on after Z3 gave up for the reason `why`, unless that is hopeless.
    pub fn advance(&mut self, why: String) -> Result<(), Reason> {
        self.count += 1;
        self.incomplete = if backend::is_out_of_budget(&why) { 0 } else { self.incomplete + 1 };
        let has_hope = self.has_budgets && self.incomplete < MAX_INCOMPLETE;
        if has_hope { Ok(()) } else { Err(Reason::Incomplete(why)) }
    }
}
