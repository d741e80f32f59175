//! Z3 as a solver for nonlinear arithmetic. No other module names Z3's API.

mod candidate;
pub mod library;
pub mod release;
mod translate;
pub mod worker;

pub use candidate::Candidate;

use crate::term::{Term, Terms};
use std::fmt;
use translate::Translator;
use z3::ast::Bool;
use z3::{Params, SatResult, Solver, Tactic};

/// Z3 gives up beyond this much memory. It counts all of its contexts in the process.
const MAX_MEMORY_MIB: u32 = 4096;

/// Which of Z3's procedures runs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Procedure {
    /// Each call simplifies the formulas and eliminates variables afresh, and runs the SMT core.
    Standard,
    /// The SMT core, which keeps what it has learned between calls.
    Incremental,
    /// The SMT core with the older arithmetic solver, and with patterns alone for quantifiers.
    OldArithmetic,
    /// Cylindrical decomposition, with each power as a variable. It solves a relaxation, so its
    /// models are guesses.
    Nlsat,
}

#[derive(Clone, Copy, Debug)]
pub struct Strategy {
    pub procedure: Procedure,
    pub seed: u32,
    /// The limit on each call in Z3's resource units, which do not depend on the clock.
    pub budget: Option<u32>,
}

impl Strategy {
    pub const STANDARD: Self = Self { procedure: Procedure::Standard, seed: 0, budget: None };
}

impl fmt::Display for Strategy {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self.procedure {
            Procedure::Standard => "the core with preprocessing",
            Procedure::Incremental => "the incremental core",
            Procedure::OldArithmetic => "the older arithmetic solver",
            Procedure::Nlsat => "nlsat",
        })?;
        self.budget.map_or(Ok(()), |budget| write!(f, ", seed {}, budget {budget}", self.seed))
    }
}

pub enum Reply<'a> {
    Sat(Candidate<'a>),
    /// Values that need not satisfy the formulas. They can still show which lemmas are missing.
    Guess(Candidate<'a>),
    Unsat,
    Unknown(String),
}

/// Whether the reason in [`Reply::Unknown`] says that the call's budget ran out.
pub fn is_out_of_budget(why: &str) -> bool {
    ["canceled", "resource limit"].iter().any(|phrase| why.contains(phrase))
}

/// Lives on the thread of [`worker::run`].
pub struct Backend {
    solver: Solver,
    procedure: Procedure,
    translator: Translator,
}

impl Backend {
    pub fn new(strategy: Strategy) -> Self {
        let mut params = Params::new();
        // Z3 would otherwise take over the process's SIGINT during each call.
        params.set_bool("ctrl_c", false);
        // Nlsat would give up at once under this limit. It only runs with a budget.
        if strategy.procedure != Procedure::Nlsat {
            params.set_u32("max_memory", MAX_MEMORY_MIB);
        }
        params.set_u32("random_seed", strategy.seed);
        params.set_u32("rlimit", strategy.budget.unwrap_or(0));
        let solver = match strategy.procedure {
            Procedure::Standard => {
                let steps = ["propagate-values", "solve-eqs", "smt"].map(Tactic::new);
                steps
                    .iter()
                    .fold(Tactic::new("simplify"), |first, next| first.and_then(next))
                    .solver()
            }
            Procedure::Incremental | Procedure::OldArithmetic => {
                // The fallback tactics have clock limits, which would make runs differ.
                params.set_bool("ignore_solver1", true);
                Solver::new()
            }
            Procedure::Nlsat => Tactic::new("qfnra-nlsat").solver(),
        };
        if strategy.procedure == Procedure::OldArithmetic {
            params.set_u32("arith.solver", 2);
            params.set_bool("mbqi", false);
        }
        solver.set_params(&params);
        Self {
            solver,
            procedure: strategy.procedure,
            translator: Translator::new(strategy.procedure == Procedure::Nlsat),
        }
    }

    pub fn assert(&mut self, terms: &Terms, formulas: &[Term]) {
        for &formula in formulas {
            self.solver.assert(self.translator.formula(terms, formula));
        }
    }

    /// Checks the assertions together with `temporary`.
    pub fn check(&mut self, terms: &Terms, temporary: &[Term]) -> Reply<'_> {
        if !temporary.is_empty() {
            self.solver.push();
            self.assert(terms, temporary);
        }
        let result = self.solver.check();
        let why =
            (result == SatResult::Unknown).then(|| self.solver.get_reason_unknown()).flatten();
        let is_guess = why.as_ref().is_some_and(|why| why.contains("quantifiers"));
        let model =
            (result == SatResult::Sat || is_guess).then(|| self.solver.get_model()).flatten();
        if !temporary.is_empty() {
            self.solver.pop(1);
        }
        match (result, model.map(|model| Candidate::new(model, &mut self.translator))) {
            (SatResult::Unsat, _) => Reply::Unsat,
            (SatResult::Sat, Some(candidate)) if self.procedure != Procedure::Nlsat => {
                Reply::Sat(candidate)
            }
            (_, Some(candidate)) => Reply::Guess(candidate),
            (_, None) => Reply::Unknown(why.unwrap_or_else(|| "no model".into())),
        }
    }

    /// For each of `optional`, whether Z3's refutation of the assertions uses it.
    /// The procedure is `Incremental`.
    pub fn core(&mut self, terms: &Terms, optional: &[Term]) -> Option<Vec<bool>> {
        let switches: Vec<Bool> = optional.iter().map(|_| Bool::fresh_const("use")).collect();
        for (switch, &formula) in switches.iter().zip(optional) {
            self.solver.assert(switch.implies(self.translator.formula(terms, formula)));
        }
        let refuted = self.solver.check_assumptions(&switches) == SatResult::Unsat;
        let core = refuted.then(|| self.solver.get_unsat_core())?;
        Some(switches.iter().map(|switch| core.contains(switch)).collect())
    }
}
