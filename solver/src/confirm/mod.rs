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
}

impl Review {
    /// Evaluates `assertions`, without Z3. The client's symbols are the first `symbol_count`.
    pub fn new(
        terms: &Terms,
        assertions: &[Term],
        model: &Model,
        symbol_count: usize,
    ) -> Result<Self, Reason> {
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
        let open_cases = evaluator.open_cases;
        spell_out(terms, open_cases, &mut model);
        Ok(Self { model, undecided })
    }

    /// The model, if nothing is left to prove.
    pub fn without_proof(self, terms: &Terms) -> Result<Confirmed, Box<Self>> {
        let is_done = self.undecided.is_empty()
            && terms.definitions().all(|(_, definition)| !definition.is_unfolded);
        if is_done { Ok(Confirmed(self.model)) } else { Err(Box::new(self)) }
    }

    /// Proves the rest. This may start Z3.
    fn with_proof(self, terms: &Terms, options: &Options) -> Result<Confirmed, Reason> {
        let Self { mut model, mut undecided } = self;
        let conjuncts = terms.conjuncts(&undecided);
        if conjuncts.into_iter().any(|conjunct| samples::has_exception(terms, conjunct, &model)) {
            return Err(rejection());
        }
        let (mut prover, open_cases) = Prover::new(terms, &model, &mut undecided, options);
        if !prover.proves(&undecided)? {
            return Err(rejection());
        }
        if let Some(function) = recursion::without_known_solution(&mut prover)? {
            let name = &terms.declaration(function).name;
            return Err(Reason::Incomplete(format!(
                "the definition of `{name}` may have no solution"
            )));
        }
        spell_out(terms, open_cases, &mut model);
        Ok(Confirmed(model))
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
    Prover::new(terms, model, &mut roots, options).0.value(roots[0])
}

fn rejection() -> Reason {
    Reason::Incomplete("a model could not be confirmed".into())
}

/// What the assertions need of the open cases is printed, even where any value would have done.
fn spell_out(terms: &Terms, open_cases: BTreeSet<Op>, model: &mut Model) {
    for op in open_cases {
        model.open_cases.entry(op).or_insert_with(|| Function::any_to(&terms.open_sort(op)));
    }
}
