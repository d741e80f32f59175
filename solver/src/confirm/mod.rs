//! The one gate that every `sat` passes.
//!
//! It gets the finished model, which is printed as it is, and the assertions and definitions as the
//! client gave them. Nothing that the search derived comes with them. What exact evaluation cannot
//! decide becomes a closed formula, which has to be proved.

mod closure;
mod incremental;
mod prover;
mod recursion;
mod samples;
#[cfg(test)]
mod tests;
mod universes;

pub use incremental::Dependencies;

use crate::check::{Options, Stage};
use crate::limits::Reason;
use crate::term::{Evaluator, Function, Model, Op, Term, Terms, Undetermined, Value};
use closure::close;
use prover::Prover;
use std::collections::BTreeSet;

/// A model that has passed the gate. No other module can make one.
#[derive(Clone)]
pub struct Confirmed(Model);

impl std::ops::Deref for Confirmed {
    type Target = Model;

    fn deref(&self) -> &Model {
        &self.0
    }
}

#[cfg(test)]
impl std::borrow::Borrow<Model> for Confirmed {
    fn borrow(&self) -> &Model {
        &self.0
    }
}

/// The model of a check, and what is still to be shown of it.
pub struct Review {
    model: Model,
    undecided: Vec<Term>,
    /// The open cases that the assertions need.
    needed: BTreeSet<Op>,
}

impl Review {
    /// Evaluates `assertions`, without Z3. The client's symbols are the first `symbol_count`.
    pub fn new(
        terms: &Terms,
        assertions: &[Term],
        model: &Model,
        symbol_count: usize,
    ) -> Result<Self, Reason> {
        if !terms.are_carried(assertions, &model.carriers) {
            return Err(rejection());
        }
        let mut model = model.clone();
        model.forget_symbols_from(symbol_count);
        universes::settle(terms, assertions, &mut model);
        let (mut evaluator, mut undecided) = (Evaluator::new(terms, &model), Vec::new());
        for &assertion in assertions {
            match evaluator.truth(assertion) {
                Ok(true) => {}
                Ok(false) => return Err(rejection()),
                Err(Undetermined::Opaque) => undecided.push(assertion),
                Err(Undetermined::TooLarge) => return Err(Reason::NumberTooLarge),
                Err(Undetermined::Irrational) => return Err(Reason::Irrational),
            }
        }
        let needed = evaluator.open_cases;
        Ok(Self { model, undecided, needed })
    }

    /// The model, if nothing is left to prove.
    pub fn without_proof(self, terms: &Terms) -> Result<Confirmed, Box<Self>> {
        let is_done = self.undecided.is_empty()
            && terms.definitions().all(|(_, definition)| !definition.is_unfolded);
        if is_done { Ok(self.finish(terms)) } else { Err(Box::new(self)) }
    }

    /// Proves the rest. This may start Z3.
    fn with_proof(mut self, terms: &Terms, options: &Options) -> Result<Confirmed, Reason> {
        let is_false = |conjunct| samples::has_exception(terms, conjunct, &self.model);
        if terms.conjuncts(&self.undecided).into_iter().any(is_false) {
            return Err(rejection());
        }
        let doubtful = &self.prove(terms, &BTreeSet::new(), options)? - &self.needed;
        // Z3 reads no definition of an open case, so one that is guarded had better stay out.
        let mut spared = BTreeSet::new();
        for &op in &doubtful {
            spared.insert(op);
            match self.prove(terms, &spared, options) {
                Ok(_) => {}
                Err(reason) if reason.is_limit() => return Err(reason),
                Err(_) => _ = spared.remove(&op),
            }
        }
        self.needed.extend(&doubtful - &spared);
        Ok(self.finish(terms))
    }

    /// Shows the rest for any results in the cases `left_open`, and tells which others it filled in.
    fn prove(
        &self,
        terms: &Terms,
        left_open: &BTreeSet<Op>,
        options: &Options,
    ) -> Result<BTreeSet<Op>, Reason> {
        let mut formulas = self.undecided.clone();
        let closure = close(terms, &self.model, left_open, &mut formulas);
        let (filled, mut prover) = (closure.open_cases.clone(), Prover::new(closure, options));
        if !left_open.is_empty() {
            prover.hurry();
        }
        if !prover.proves(&formulas)? {
            return Err(rejection());
        }
        let Some(function) = recursion::without_known_solution(&mut prover)? else {
            return Ok(filled);
        };
        let name = &terms.declaration(function).name;
        Err(Reason::Incomplete(format!("the definition of `{name}` may have no solution")))
    }

    /// The model with just the open cases that are needed, even where any value would have done.
    fn finish(self, terms: &Terms) -> Confirmed {
        let Self { mut model, needed, .. } = self;
        model.open_cases.retain(|op, _| needed.contains(op));
        for op in needed {
            model.open_cases.entry(op).or_insert_with(|| Function::any_to(&terms.open_sort(op)));
        }
        Confirmed(model)
    }
}

/// Whether `model` satisfies `assertions` and the definitions. This may start Z3.
pub fn model(
    terms: &Terms,
    assertions: &[Term],
    model: &Model,
    symbol_count: usize,
    options: &Options,
) -> Result<Confirmed, Reason> {
    let confirm = || {
        let terms = &*terms.under(model);
        let review = Review::new(terms, assertions, model, symbol_count)?;
        review.without_proof(terms).or_else(|review| review.with_proof(terms, options))
    };
    let result = options.recorder.timed(Stage::Confirm, confirm);
    result.inspect_err(|reason| options.log(|| format!("a model is not confirmed: {reason}")))
}

/// The value of a term that exact evaluation finds opaque, if one can be proved. This may start Z3.
pub fn value(
    terms: &Terms,
    model: &Model,
    term: Term,
    options: &Options,
) -> Result<Option<Value>, Reason> {
    let mut roots = [term];
    Prover::new(close(terms, model, &BTreeSet::new(), &mut roots), options).value(roots[0])
}

fn rejection() -> Reason {
    Reason::Incomplete("a model could not be confirmed".into())
}
