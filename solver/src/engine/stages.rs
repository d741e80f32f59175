//! The stages of a check in order: presolving, preprocessing, refinement and exact evaluation.

use crate::check::{Options, Stage, Verdict};
use crate::config::Technique;
use crate::limits::{MAX_Z3_DEGREE, Reason};
use crate::presolve::{self, Residual};
use crate::term::{Evaluator, Model, Term, Terms, Undetermined};
use crate::{portfolio, preprocess, print};

/// How far presolving got.
pub enum Progress {
    Decided(Verdict),
    Reduced(Residual),
    Nowhere,
}

pub struct Stages<'a> {
    terms: &'a mut Terms,
    assertions: &'a [Term],
    options: &'a Options,
    pub lemmas: Vec<(Technique, Term)>,
}

impl<'a> Stages<'a> {
    pub fn new(terms: &'a mut Terms, assertions: &'a [Term], options: &'a Options) -> Self {
        Self { terms, assertions, options, lemmas: Vec::new() }
    }

    pub fn presolve(&mut self) -> Progress {
        if !presolve::applies(self.terms, self.assertions, &self.options.config) {
            return Progress::Nowhere;
        }
        self.credit(Stage::Presolve);
        let formulas = preprocess::lowered(self.terms, self.assertions);
        let Ok(residual) =
            presolve::run(self.terms, &formulas, self.options, presolve::FIRST_ATTEMPT)
        else {
            return Progress::Decided(Verdict::Unsat);
        };
        self.options.log(|| format!("presolving leaves {} formulas", residual.formulas.len()));
        for &formula in &residual.formulas {
            self.options.log(|| print::for_log(self.terms, formula));
        }
        if !residual.formulas.is_empty() {
            return Progress::Reduced(residual);
        }
        self.confirmed(&residual, Model::default()).map_or(Progress::Nowhere, Progress::Decided)
    }

    pub fn finish(&mut self, progress: Progress) -> Result<Verdict, Reason> {
        let verdict = match progress {
            Progress::Decided(verdict) => Some(verdict),
            Progress::Reduced(residual) => match self.refine(residual.formulas.clone())? {
                Verdict::Sat(model) => self.confirmed(&residual, model),
                verdict => Some(verdict),
            },
            Progress::Nowhere => None,
        };
        verdict.map_or_else(|| self.refine_assertions(), Ok)
    }

    /// `sat`, if a model of the residual problem extends to an exact one.
    fn confirmed(&self, residual: &Residual, model: Model) -> Option<Verdict> {
        let model = residual.extend(self.terms, model);
        let model = model.filter(|model| self.evaluate(model) == Ok(true));
        if model.is_none() {
            self.options.log(|| "no exact model; starting again without presolving".into());
        }
        model.map(Verdict::Sat)
    }

    fn refine_assertions(&mut self) -> Result<Verdict, Reason> {
        let formulas = preprocess::lowered(self.terms, self.assertions);
        match self.refine(formulas)? {
            Verdict::Sat(model) => match self.evaluate(&model) {
                // What only Z3 can evaluate, it has evaluated, and every power is confirmed.
                Ok(true) | Err(Undetermined::Opaque) => Ok(Verdict::Sat(model)),
                Ok(false) => Err(Reason::Incomplete("Z3's model fails exact evaluation".into())),
                Err(Undetermined::TooLarge) => Err(Reason::NumberTooLarge),
            },
            verdict => Ok(verdict),
        }
    }

    /// The paper's method, with whichever further lemmas are enabled.
    fn refine(&mut self, mut formulas: Vec<Term>) -> Result<Verdict, Reason> {
        self.options.recorder.timed(Stage::Preprocess, || {
            preprocess::to_fixpoint(self.terms, &mut formulas, &self.options.config);
        });
        if self.terms.highest_degree(&formulas) > MAX_Z3_DEGREE {
            return Err(Reason::Incomplete(format!("a product has over {MAX_Z3_DEGREE} factors")));
        }
        self.credit(Stage::Z3);
        portfolio::run(self.terms, formulas, self.options, &mut self.lemmas)
    }

    /// Whether the assertions, as the user gave them, hold in `model`.
    fn evaluate(&self, model: &Model) -> Result<bool, Undetermined> {
        let evaluate = || Evaluator::new(self.terms, model).all(self.assertions);
        self.options.recorder.timed(Stage::Confirm, evaluate)
    }

    fn credit(&self, stage: Stage) {
        self.options.recorder.update(|statistics| statistics.decided_by = Some(stage));
    }
}
