//! Z3 as a solver for nonlinear arithmetic. No other module names Z3's API.

mod candidate;
pub mod library;
mod memory;
mod options;
mod parsed;
pub mod release;
mod session;
mod sorts;
mod symbols;
mod translate;

pub use candidate::Candidate;
pub use session::Session;

use crate::check::Options;
use crate::limits::Reason;
use crate::term::{Term, Terms};
use std::fmt;
use translate::Translator;
use z3::ast::Bool;
use z3::{Params, SatResult, Solver, StatisticsValue};
use z3_sys::ErrorCode;

/// Which of Z3's procedures runs. Each is more code to trust, so these are the two that all its
/// users run.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Procedure {
    /// Z3's default solver. It picks a tactic for a first call, and after that runs the core.
    Plain,
    /// The SMT core from the start. It keeps what it has learned between calls.
    Incremental,
}

/// How much Z3 is told about what symbols mean. What it is not told is uninterpreted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reading {
    Ground,
    /// With recursive definitions.
    Recursive,
    /// With Z3's own powers too, and with the client's options.
    Native,
}

#[derive(Clone, Copy, Debug)]
pub struct Strategy {
    pub procedure: Procedure,
    pub reading: Reading,
    pub seed: u32,
    /// The limit on each call in Z3's resource units, which do not depend on the clock.
    pub budget: Option<u32>,
}

impl fmt::Display for Strategy {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self.procedure {
            _ if self.reading == Reading::Native => "the problem as it was written",
            Procedure::Plain => "its default solver",
            Procedure::Incremental => "the incremental core",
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
    ["canceled", "resource limit", "resource-limit"].iter().any(|phrase| why.contains(phrase))
}

/// Lives on the thread of a [`Session`].
pub struct Backend<'a> {
    solver: Solver,
    strategy: Strategy,
    options: &'a Options,
    translator: Translator,
    /// A call failed, so the solver may not hold what it should.
    failure: Option<Reason>,
}

impl<'a> Backend<'a> {
    pub fn new(mut strategy: Strategy, options: &'a Options) -> Self {
        let (solver, mut params) = (Solver::new(), Params::new());
        if strategy.reading == Reading::Native && !library::is_current() {
            // Its powers are real, and its tactics refute satisfiable quantified formulas.
            (strategy.procedure, strategy.reading) = (Procedure::Incremental, Reading::Recursive);
        }
        params.set_u32("random_seed", strategy.seed);
        if strategy.reading == Reading::Native {
            options::add(&mut params, &solver, &options.z3_options);
        }
        if let Some(seed) = options.seed {
            // Restarts count up from 0, so adding would have neighbouring seeds share their calls.
            let seed = seed.wrapping_add(strategy.seed.wrapping_mul(0x9E37_79B9));
            params.set_u32("random_seed", seed);
        }
        // Z3 would otherwise take over the process's SIGINT during each call.
        params.set_bool("ctrl_c", false);
        params.set_u32("rlimit", strategy.budget.unwrap_or(0));
        // Some tactics have clock limits, which would make runs differ.
        params.set_bool("ignore_solver1", strategy.procedure == Procedure::Incremental);
        solver.set_params(&params);
        let translator = Translator::new(strategy.reading);
        Self { solver, strategy, options, translator, failure: None }
    }

    pub fn assert(&mut self, terms: &Terms, formulas: &[Term]) {
        for &formula in formulas {
            if self.failure.is_none() {
                let formula = self.translator.formula(terms, formula);
                self.call(|solver| solver.assert(formula));
            }
        }
    }

    /// The `z3` crate does not look whether a call that returns nothing has failed.
    fn call<T>(&mut self, call: impl FnOnce(&Solver) -> T) -> Option<T> {
        let result = self.failure.is_none().then(|| call(&self.solver))?;
        // SAFETY: the solver keeps its context alive.
        let code = unsafe { z3_sys::Z3_get_error_code(self.solver.get_context().get_z3_context()) };
        if memory::relieve() || code == ErrorCode::MemoutFail {
            self.failure = Some(Reason::OutOfMemory);
        } else if code != ErrorCode::Ok {
            let why = self.solver.get_reason_unknown().unwrap_or_default();
            self.failure = Some(match why.contains("memory") {
                true => Reason::OutOfMemory,
                false => Reason::Incomplete(format!("Z3 failed: {why}")),
            });
        }
        self.failure.is_none().then_some(result)
    }

    /// Checks the assertions together with `temporary`.
    pub fn check(&mut self, terms: &Terms, temporary: &[Term]) -> Result<Reply<'_>, Reason> {
        self.begin_call()?;
        if !temporary.is_empty() {
            self.call(Solver::push);
            self.assert(terms, temporary);
        }
        let result = self.call(Solver::check).unwrap_or(SatResult::Unknown);
        let why =
            (result == SatResult::Unknown).then(|| self.solver.get_reason_unknown()).flatten();
        let is_guess = why.as_ref().is_some_and(|why| why.contains("quantifiers"));
        let model =
            (result == SatResult::Sat || is_guess).then(|| self.solver.get_model()).flatten();
        if !temporary.is_empty() {
            self.call(|solver| solver.pop(1));
        }
        // An interrupted Z3 may report anything.
        self.options.stop.check()?;
        self.count_effort();
        if result == SatResult::Unknown {
            self.options.check_effort()?;
        }
        match self.failure.clone() {
            Some(Reason::Incomplete(why)) => return Ok(Reply::Unknown(why)),
            Some(reason) => return Err(reason),
            None if why.as_ref().is_some_and(|why| why.contains("memory")) => {
                return Err(Reason::OutOfMemory);
            }
            None => {}
        }
        if result == SatResult::Unsat && !self.is_trusted_to_refute() {
            return Ok(Reply::Unknown("this version of Z3 misjudges constant arrays".into()));
        }
        Ok(match (result, model.map(|model| Candidate::new(model, &mut self.translator))) {
            (SatResult::Unsat, _) => Reply::Unsat,
            (SatResult::Sat, Some(candidate)) => Reply::Sat(candidate),
            (_, Some(candidate)) => Reply::Guess(candidate),
            (_, None) => Reply::Unknown(why.unwrap_or_else(|| "no model".into())),
        })
    }

    fn begin_call(&mut self) -> Result<(), Reason> {
        self.options.stop.check()?;
        if let Some(left) = self.options.check_effort()? {
            let (mut params, budget) = (Params::new(), self.strategy.budget.unwrap_or(u32::MAX));
            params.set_u32("rlimit", u32::try_from(left).map_or(budget, |left| left.min(budget)));
            self.solver.set_params(&params);
        }
        self.options.recorder.update(|statistics| statistics.iterations += 1);
        Ok(())
    }

    /// Z3 counts for the whole context, which is this check's.
    fn count_effort(&self) {
        // Z3 does not count what it costs to begin and to give a model.
        const EFFORT_PER_CALL: u64 = 1000;
        let count = match self.solver.get_statistics().value("rlimit count") {
            Some(StatisticsValue::UInt(count)) => count.into(),
            Some(StatisticsValue::Double(count)) => count as u64,
            None => 0,
        };
        self.options.recorder.update(|statistics| {
            statistics.z3_effort = statistics.z3_effort.max(count);
            statistics.own_effort += EFFORT_PER_CALL;
        });
    }

    /// Older versions take every uninterpreted sort of indices to be infinite.
    fn is_trusted_to_refute(&self) -> bool {
        !self.translator.has_small_constant_array || library::is_current()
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
