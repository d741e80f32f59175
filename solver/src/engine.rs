//! One check from start to end: preprocessing, presolving, refinement and the model check.

use crate::backend::worker;
use crate::config::{Config, Technique};
use crate::limits::MAX_Z3_DEGREE;
use crate::reason::Reason;
use crate::search::Search;
use crate::statistics::{Stage, Statistics};
use crate::stop::Stop;
use crate::term::{Evaluator, Model, Term, Terms, Undetermined};
use crate::{preprocess, presolve, print};

/// Receives one line for each step of the search.
pub type Log = std::sync::Arc<dyn Fn(&str) + Send + Sync>;

#[derive(Clone, Default)]
pub struct Options {
    pub config: Config,
    pub stop: Stop,
    pub log: Option<Log>,
    /// Fill [`Outcome::lemmas`].
    pub keep_lemmas: bool,
}

impl Options {
    pub fn log(&self, line: impl FnOnce() -> String) {
        if let Some(log) = &self.log {
            log(&line());
        }
    }
}

pub enum Verdict {
    Sat(Model),
    Unsat,
    Unknown(Reason),
}

/// After `unsat` the lemmas that the proof used, otherwise all that were added.
pub struct Lemmas {
    /// The pool that holds them. Its symbols are those of the checked pool.
    pub terms: Terms,
    pub by_kind: Vec<(Technique, Term)>,
}

pub struct Outcome {
    pub verdict: Verdict,
    pub statistics: Statistics,
    pub lemmas: Option<Lemmas>,
}

/// Decides the conjunction of `assertions`. The pool is left as it was.
pub fn check(terms: &mut Terms, assertions: &[Term], options: &Options) -> Outcome {
    let size = terms.len();
    let mut check =
        Check { terms, assertions, options, statistics: Statistics::default(), lemmas: None };
    let verdict = check.run().unwrap_or_else(Verdict::Unknown);
    let Check { mut statistics, lemmas, .. } = check;
    if matches!(verdict, Verdict::Unknown(_)) {
        statistics.decided_by = None;
    }
    let none_needed = || Lemmas { terms: terms.sibling(), by_kind: Vec::new() };
    let lemmas = options.keep_lemmas.then(|| lemmas.unwrap_or_else(none_needed));
    terms.truncate(size);
    Outcome { verdict, statistics, lemmas }
}

struct Check<'a> {
    terms: &'a mut Terms,
    assertions: &'a [Term],
    options: &'a Options,
    statistics: Statistics,
    lemmas: Option<Lemmas>,
}

impl Check<'_> {
    fn run(&mut self) -> Result<Verdict, Reason> {
        self.options.stop.check()?;
        let mut formulas = self.assertions.to_vec();
        preprocess::lower(self.terms, &mut formulas);
        if presolve::applies(self.terms, &formulas, &self.options.config) {
            match self.presolve_and_refine(formulas.clone())? {
                Some(verdict) => return Ok(verdict),
                None => {
                    self.options.log(|| "no exact model; starting again without presolving".into())
                }
            }
        }
        match self.refine(formulas)? {
            Verdict::Sat(model) => match self.evaluate(&model)? {
                // What only Z3 can evaluate, it has evaluated, and every power is confirmed.
                Ok(true) | Err(Undetermined::Opaque) => Ok(Verdict::Sat(model)),
                Ok(false) => Err(Reason::Incomplete("Z3's model fails exact evaluation".into())),
                Err(Undetermined::TooLarge) => Err(Reason::NumberTooLarge),
            },
            verdict => Ok(verdict),
        }
    }

    /// Gives nothing if the model of the residual problem does not extend to an exact one.
    fn presolve_and_refine(&mut self, formulas: Vec<Term>) -> Result<Option<Verdict>, Reason> {
        let Options { config, stop, .. } = self.options;
        self.statistics.decided_by = Some(Stage::Presolve);
        let residual = self.statistics.timed(Stage::Presolve, || {
            presolve::run(self.terms, formulas, config, stop, presolve::FIRST_ATTEMPT)
        });
        let Ok(residual) = residual else { return Ok(Some(Verdict::Unsat)) };
        self.options.log(|| format!("presolving leaves {} formulas", residual.formulas.len()));
        for &formula in &residual.formulas {
            self.options.log(|| print::for_log(self.terms, formula));
        }
        let mut model = Model::default();
        if !residual.formulas.is_empty() {
            match self.refine(residual.formulas.clone())? {
                Verdict::Sat(found) => model = found,
                verdict => return Ok(Some(verdict)),
            }
        }
        let Some(model) = residual.extend(self.terms, model) else { return Ok(None) };
        Ok((self.evaluate(&model)? == Ok(true)).then_some(Verdict::Sat(model)))
    }

    /// The paper's method, with whichever further lemmas are enabled.
    fn refine(&mut self, mut formulas: Vec<Term>) -> Result<Verdict, Reason> {
        let Options { config, stop, .. } = self.options;
        self.statistics.timed(Stage::Preprocess, || {
            preprocess::to_fixpoint(self.terms, &mut formulas, config, stop)
        })?;
        if self.terms.highest_degree(&formulas) > MAX_Z3_DEGREE {
            return Err(Reason::Incomplete(format!("a product has over {MAX_Z3_DEGREE} factors")));
        }
        self.statistics.decided_by = Some(Stage::Z3);
        let (terms, formulas) = self.terms.extract(&formulas);
        let mut search =
            Search::new(terms, formulas, self.options.clone(), self.statistics.clone());
        let (verdict, search) = worker::run(stop, move || (search.run(), search))?;
        self.statistics = search.statistics;
        self.lemmas = Some(Lemmas { terms: search.terms, by_kind: search.lemmas });
        Ok(verdict)
    }

    /// Whether the assertions, as the user gave them, hold in `model`.
    fn evaluate(&mut self, model: &Model) -> Result<Result<bool, Undetermined>, Reason> {
        let stop = &self.options.stop;
        let holds = self.statistics.timed(Stage::Confirm, || {
            Evaluator::new(self.terms, model).until(stop).all(self.assertions)
        });
        if holds == Err(Undetermined::TooLarge) {
            stop.check()?;
        }
        Ok(holds)
    }
}
