//! The solver: terms, a stack of assertions, and the result of the last check.

use super::handles::Owner;
use super::{Function, Integer, Proof, Sort, Term, Value};
use crate::certify;
use crate::check::{Options, Verdict};
use crate::confirm::Confirmed;
use crate::engine;
use crate::incremental::Series;
use crate::limits::{Stop, meter};
use crate::recheck;
use crate::term::Origin;
use crate::term::{self, Args, Declaration, Terms};
use crate::{Canceller, Config, Error, Operator, Reason, Statistics, language};
use std::fmt;
use std::time::{Duration, Instant};

/// The answer to a check.
#[derive(Clone, Debug, PartialEq, Eq)]
#[must_use]
pub enum Answer {
    /// The assertions have a model, which [`Solver::value`] reads.
    Sat,
    /// The assertions have no model.
    Unsat,
    /// The solver gave up.
    Unknown(Reason),
}

/// Builds formulas and decides them. The [crate's page](crate) is a tutorial.
///
/// A solver can move to another thread. Every method that takes a [`Term`] or a [`Function`] of
/// another solver fails with [`Error::ForeignHandle`].
pub struct Solver {
    pub(super) owner: Owner,
    config: Config,
    pub(super) terms: Terms,
    assertions: Vec<term::Term>,
    /// The number of assertions at each `push`.
    levels: Vec<usize>,
    series: Series,
    model: Option<Confirmed>,
    /// The assumptions of the last check and its time, if it answered `unsat`.
    refuted: Option<(Vec<term::Term>, Duration)>,
    statistics: Statistics,
    canceller: Canceller,
    memory: Option<u64>,
}

impl Solver {
    /// A solver that uses every technique.
    pub fn new() -> Self {
        Self::with_config(Config::default())
    }

    /// A solver that uses the techniques of a [`Config`] or a [`Preset`](crate::Preset).
    pub fn with_config(config: impl Into<Config>) -> Self {
        Self {
            owner: Owner::new(),
            config: config.into(),
            terms: Terms::default(),
            assertions: Vec::new(),
            levels: Vec::new(),
            series: Series::default(),
            model: None,
            refuted: None,
            statistics: Statistics::default(),
            canceller: Canceller::default(),
            memory: None,
        }
    }

    /// A new variable. Its name is only for messages: each call gives another variable.
    pub fn variable(&mut self, name: &str, sort: Sort) -> Term {
        Term(self.owner.wrap(self.terms.variable(name, sort.0)))
    }

    /// A new uninterpreted function. Its name is only for messages.
    pub fn function(&mut self, name: &str, parameters: &[Sort], result: Sort) -> Function {
        let parameters = parameters.iter().map(|sort| sort.0.clone()).collect();
        let declaration = Declaration::new(name, parameters, result.0, Origin::Free);
        Function(self.owner.wrap(self.terms.declare(declaration)))
    }

    /// An integer constant. A fraction is [`Operator::RealDiv`] applied to two of them.
    pub fn int(&mut self, value: impl Into<Integer>) -> Term {
        Term(self.owner.wrap(self.terms.int(value.into().0)))
    }

    /// `true` or `false`.
    pub fn bool(&mut self, value: bool) -> Term {
        Term(self.owner.wrap(value.into()))
    }

    /// A built-in operator applied to `args`.
    ///
    /// # Errors
    ///
    /// If the arguments' number or sorts do not fit, or if the term is past the limits on size and
    /// nesting.
    pub fn apply(&mut self, operator: Operator, args: &[Term]) -> Result<Term, Error> {
        let mut args = self.open_all(args)?;
        let term = language::apply(&mut self.terms, operator, &mut args)?;
        Ok(Term(self.owner.wrap(term)))
    }

    /// The bit-vector of `width` bits that is congruent to `value`.
    ///
    /// # Errors
    ///
    /// As for [`Sort::bit_vector`].
    pub fn bit_vector(&mut self, value: impl Into<Integer>, width: usize) -> Result<Term, Error> {
        Ok(Term(self.owner.wrap(language::word(&mut self.terms, &value.into().0, width)?)))
    }

    /// A function on bit-vectors by its name in SMT-LIB, such as `bvadd`, `ubv_to_int`, or `extract`
    /// with the indices 7 and 0.
    ///
    /// # Errors
    ///
    /// If there is no such function, and as for [`Self::apply`].
    pub fn builtin(&mut self, name: &str, indices: &[usize], args: &[Term]) -> Result<Term, Error> {
        let mut args = self.open_all(args)?;
        let term = language::apply_theory(&mut self.terms, name, indices, &mut args)?;
        Ok(Term(self.owner.wrap(term)))
    }

    /// An uninterpreted function applied to `args`.
    ///
    /// # Errors
    ///
    /// As for [`Self::apply`].
    pub fn call(&mut self, function: Function, args: &[Term]) -> Result<Term, Error> {
        let (symbol, mut args) = (self.owner.open(function.0)?, self.open_all(args)?);
        let term = language::apply_function(&mut self.terms, symbol, &mut args)?;
        Ok(Term(self.owner.wrap(term)))
    }

    pub(super) fn open_all(&self, terms: &[Term]) -> Result<Args, Error> {
        terms.iter().map(|term| self.owner.open(term.0)).collect()
    }

    /// Adds `formula` to the current level.
    ///
    /// # Errors
    ///
    /// If its sort is not `Bool`.
    pub fn assert(&mut self, formula: Term) -> Result<(), Error> {
        let formula = self.owner.open(formula.0)?;
        self.assertions.push(language::as_sort(&mut self.terms, formula, &term::Sort::Bool)?);
        self.forget_result();
        Ok(())
    }

    /// Opens a new level of assertions.
    pub fn push(&mut self) {
        self.levels.push(self.assertions.len());
    }

    /// Retracts what was asserted since the matching [`Self::push`].
    ///
    /// # Errors
    ///
    /// If there is none.
    pub fn pop(&mut self) -> Result<(), Error> {
        self.assertions.truncate(self.levels.pop().ok_or(Error::NothingToPop)?);
        self.forget_result();
        Ok(())
    }

    /// Decides whether all assertions can hold at once. That is undecidable, so it may not end
    /// until it is cancelled.
    pub fn check(&mut self) -> Answer {
        self.decide(Vec::new(), None)
    }

    /// Like [`Self::check`], but answers `Unknown(Timeout)` at `deadline`.
    pub fn check_until(&mut self, deadline: Instant) -> Answer {
        self.decide(Vec::new(), Some(deadline))
    }

    /// Like [`Self::check_until`], with `assumptions` that hold for this check only.
    ///
    /// # Errors
    ///
    /// If one is no formula.
    pub fn check_assuming(
        &mut self,
        assumptions: &[Term],
        deadline: Option<Instant>,
    ) -> Result<Answer, Error> {
        let assumptions = self.open_all(assumptions)?;
        let formula =
            |assumption| language::as_sort(&mut self.terms, assumption, &term::Sort::Bool);
        let assumptions = assumptions.into_iter().map(formula).collect::<Result<_, _>>()?;
        Ok(self.decide(assumptions, deadline))
    }

    /// Assumptions of the last check that are enough for its `unsat`. They are found by further
    /// checks, and none can be dropped if all of those are decided.
    ///
    /// # Errors
    ///
    /// If the last check did not answer `unsat`, or the assertions have changed since.
    pub fn unsat_core(&mut self) -> Result<Vec<Term>, Error> {
        let (assumptions, time) = self.refuted.as_ref().ok_or(Error::NoCore)?;
        let core = self.canceller.during(Stop::new(None, self.memory), |stop| {
            let options = Options { config: self.config.clone(), stop, ..Options::default() };
            recheck::unsat_core(&mut self.terms, &self.assertions, assumptions, *time, options)
        });
        Ok(core.into_iter().map(|index| Term(self.owner.wrap(assumptions[index]))).collect())
    }

    /// A proof of the last check's `unsat`, which the crate and the program `expsmt-check` confirm.
    /// It takes a search of its own, which ends at `deadline` or after a fixed amount of work.
    ///
    /// # Errors
    ///
    /// If the last check did not answer `unsat`, if the assertions have changed since, or if no
    /// proof is found. The answer stands all the same.
    pub fn proof(&self, deadline: Option<Instant>) -> Result<Proof, Error> {
        let no_proof = |lack: certify::Lack| Error::NoProof(lack.to_string());
        let (assumptions, _) = self.refuted.as_ref().ok_or(no_proof(certify::Lack::NotRefuted))?;
        let formulas = [&self.assertions[..], assumptions].concat();
        self.canceller.during(Stop::new(deadline, self.memory), |stop| {
            let restated = meter::until(&stop, || certify::restate(&self.terms, &formulas));
            let (terms, formulas, problem) =
                restated.map_err(certify::Lack::Stopped).map_err(no_proof)??;
            let certificate = certify::refutation(&terms, &formulas, 1, &stop).map_err(no_proof)?;
            Ok(Proof { problem, certificate })
        })
    }

    pub(super) fn forget_result(&mut self) {
        (self.model, self.refuted) = (None, None);
    }

    fn decide(&mut self, assumptions: Vec<term::Term>, deadline: Option<Instant>) -> Answer {
        let (formulas, started) = ([&self.assertions[..], &assumptions].concat(), Instant::now());
        let outcome = self.canceller.during(Stop::new(deadline, self.memory), |stop| {
            let options = Options { config: self.config.clone(), stop, ..Options::default() };
            let mut outcome = self.series.check(&mut self.terms, &formulas, &options);
            if let Verdict::Sat(model) = &mut outcome.verdict {
                recheck::prefer_zero_powers(
                    &mut self.terms,
                    &formulas,
                    model,
                    started.elapsed(),
                    &options,
                );
            }
            outcome
        });
        self.refuted =
            matches!(outcome.verdict, Verdict::Unsat).then(|| (assumptions, started.elapsed()));
        let (answer, model) = match outcome.verdict {
            Verdict::Sat(model) => (Answer::Sat, Some(model)),
            Verdict::Unsat => (Answer::Unsat, None),
            Verdict::Unknown(reason) => (Answer::Unknown(reason), None),
        };
        (self.model, self.statistics) = (model, outcome.statistics);
        answer
    }

    /// Makes a check answer `Unknown(OutOfMemory)` rather than take the resident memory of the
    /// process past `bytes`. Until this is called, a check may add 4 GiB to it.
    pub fn set_memory_limit(&mut self, bytes: u64) {
        self.memory = Some(bytes);
    }

    /// A handle with which another thread can end this solver's checks.
    pub fn canceller(&self) -> Canceller {
        self.canceller.clone()
    }

    /// The value of any term in the model of the last check, even one that was built later.
    ///
    /// # Errors
    ///
    /// If there is no model, if the value is too large to compute, or if it depends on a quantifier
    /// or a theory in a way that cannot be decided.
    pub fn value(&self, term: Term) -> Result<Value, Error> {
        let (term, model) = (self.owner.open(term.0)?, self.model.as_ref().ok_or(Error::NoModel)?);
        let options = Options { stop: Stop::new(None, self.memory), ..Options::default() };
        let value = engine::value(&self.terms, model, term, &options)?;
        Ok(Value { value, sort: self.terms.sort(term).clone() })
    }

    /// What the last check did.
    pub fn statistics(&self) -> &Statistics {
        &self.statistics
    }
}

impl Default for Solver {
    fn default() -> Self {
        Self::new()
    }
}

impl fmt::Debug for Solver {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Solver")
            .field("config", &self.config)
            .field("assertions", &self.assertions.len())
            .field("levels", &self.levels.len())
            .finish_non_exhaustive()
    }
}
