//! Short proofs by the presolver.

use crate::check::Options;
use crate::congruence::{self, Closure, Unknowns};
use crate::presolve;
use crate::term::{Term, Terms};

pub struct Prover(Options);

impl Prover {
    pub fn new(options: &Options) -> Self {
        Self(options.quiet())
    }

    /// Whether `conclusion` is shown to follow from `premises`. None of them has a quantifier.
    pub fn proves(&self, terms: &mut Terms, premises: &[Term], conclusion: Term) -> bool {
        let all = [premises, &[terms.not(conclusion)]].concat();
        let closure = congruence::close(terms, &mut Unknowns::default(), &all, &self.0.config);
        let search = |closure: Closure| {
            presolve::run(terms, &closure.arithmetic.formulas, &self.0, presolve::SHORT_PROOF)
        };
        closure.and_then(search).is_err()
    }

    pub fn options(&self) -> &Options {
        &self.0
    }
}
