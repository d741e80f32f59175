//! What the searches of one check share.

use super::Shared;
use crate::backend::{Backend, Session, Strategy};
use crate::check::{Options, Stage, Verdict};
use crate::config::Technique;
use crate::limits::Reason;
use crate::quantifiers::{Instances, Problem};
use crate::term::{Evaluator, Model, Term, Terms, Undetermined};

/// A search that can pause.
pub trait Turns<'a> {
    /// Goes on for about `effort`, and without Z3 if that is 0. An error ends this search.
    fn turn(&mut self, context: &mut Context<'a>, effort: u64) -> Result<Option<Verdict>, Reason>;

    /// Prepares another turn after its model was rejected, unless it has nothing more to try.
    fn moves_on(&mut self, _: &mut Context<'a>, why: Reason) -> Result<(), Reason> {
        Err(why)
    }

    /// The shares of the searches within it, if there are any.
    fn quarters(&self) -> Option<u64> {
        None
    }
}

pub struct Context<'a> {
    pub terms: &'a mut Terms,
    pub options: &'a Options,
    /// What `--get-lemmas` prints.
    pub lemmas: Vec<(Technique, Term)>,
    session: Option<Session>,
}

impl<'a> Context<'a> {
    pub fn new(terms: &'a mut Terms, options: &'a Options) -> Self {
        Self { terms, options, lemmas: Vec::new(), session: None }
    }

    pub fn backend(&mut self, strategy: Strategy) -> Result<Backend<'a>, Reason> {
        self.options.log(|| format!("starting Z3: {strategy}"));
        if self.session.is_none() {
            self.session = Some(Session::start(&self.options.stop)?);
        }
        Ok(Backend::new(strategy, self.options))
    }

    /// A problem of its own.
    pub fn share(&mut self, formulas: &[Term]) -> Shared<'a> {
        let problem = Problem::new(self.terms, formulas, &self.options.config);
        Shared::new(Instances::new(self.terms, problem, self.options).into())
    }

    /// The effort of this check so far.
    pub fn effort(&self) -> u64 {
        self.options.recorder.update(|statistics| statistics.effort())
    }

    pub fn credit(&self, stage: Stage) {
        self.options.recorder.update(|statistics| statistics.decided_by = Some(stage));
    }

    pub fn evaluate(&self, formulas: &[Term], model: &Model) -> Result<bool, Undetermined> {
        let evaluate = || Evaluator::new(self.terms, model).all(formulas);
        self.options.recorder.timed(Stage::Confirm, evaluate)
    }

    /// Whether `model` is worth proposing as one of `formulas`.
    pub fn screen(&self, formulas: &[Term], model: &Model) -> Result<(), Reason> {
        match self.evaluate(formulas, model) {
            Ok(true) | Err(Undetermined::Opaque) => Ok(()),
            Err(Undetermined::TooLarge) => Err(Reason::NumberTooLarge),
            Err(Undetermined::Irrational) => Err(Reason::Irrational),
            Ok(false) => Err(Reason::Incomplete("exact evaluation refutes Z3's model".into())),
        }
    }
}
