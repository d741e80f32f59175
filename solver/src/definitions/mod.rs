//! What a client's functions mean, by their axioms or their recursion.
//!
//! `equations` reads the axioms as cases of a recursion, `samples` computes a few values with them,
//! `guesses` fits a closed form to those, and `induction` proves it. Only the first and the last
//! bear on soundness: a wrong guess or a near miss fails to be recognised.

mod axioms;
mod equations;
mod guesses;
mod induction;
mod known;
mod prover;
mod quotients;
mod recursion;
mod samples;
#[cfg(test)]
mod tests;
mod wrappers;

pub use known::Definitions;

use crate::check::Options;
use crate::quantifiers::Problem;
use crate::term::Terms;
use axioms::{Axioms, Scope};
use prover::Prover;
use wrappers::Wrappers;

/// The definitions of the functions that the problem reaches.
pub fn recognise(terms: &mut Terms, problem: &Problem, options: &Options) -> Definitions {
    find(terms, problem, options, Scope::Reached)
}

/// Whether any function has a power in its definition, even one that nothing applies yet.
pub fn defines_power(terms: &mut Terms, problem: &Problem, options: &Options) -> bool {
    find(terms, problem, options, Scope::All).has_power(terms)
}

fn find(terms: &mut Terms, problem: &Problem, options: &Options, scope: Scope) -> Definitions {
    let mut definitions = Definitions::default();
    if !options.config.definitions || problem.universals.is_empty() {
        return definitions;
    }
    let (prover, mut wrappers) = (Prover::new(options), Wrappers::new(terms, problem));
    wrappers.add_unconditional(terms, &mut definitions);
    let axioms = Axioms::new(terms, problem, &definitions, scope);
    quotients::add_all(terms, &axioms, &prover, &mut definitions);
    recursion::add_all(terms, &axioms, &prover, &mut definitions);
    wrappers.add_conditional(terms, &mut definitions);
    definitions.log(terms, options);
    definitions
}
