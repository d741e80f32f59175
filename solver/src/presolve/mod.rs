//! Decides problems without Z3 where a bounded effort can, and shrinks the others.

mod components;
mod definition;
mod dive;
pub mod envelope;
mod exact_division;
pub mod goal;
pub mod growth;
mod guess;
mod linear;
pub mod logarithms;
pub mod normal_form;
pub mod propagate;
pub mod relaxation;
pub mod residues;
mod series;
mod split;
mod strengthen;
pub mod substitution;
pub mod valuation;

use crate::algebra::{Algebra, Conflict};
use crate::config::Config;
use crate::stop::Stop;
use crate::term::{Features, Model, Term, Terms};
use definition::Definition;
use dive::{Dive, Found};
use goal::Goal;

/// The work that simplifying may take, and how much more for each term of the input.
const SIMPLIFY_WORK: u64 = 200_000;
const SIMPLIFY_WORK_PER_TERM: u64 = 40;

/// The dives that each independent part gets in turn, with the work allowed for each.
pub type Schedule = [(Dive, u64)];

pub const QUICK_ATTEMPT: &Schedule = &[(Dive { thorough: false, tries: 2 }, 5_000)];

/// All of them together cost about as much as starting Z3.
pub const FIRST_ATTEMPT: &Schedule = &[
    (Dive { thorough: false, tries: 2 }, 20_000),
    (Dive { thorough: true, tries: 2 }, 100_000),
    (Dive { thorough: true, tries: 8 }, 30_000),
    (Dive { thorough: true, tries: 64 }, 30_000),
];

/// For problems that Z3 finds hard. The effort grows with `round`.
pub fn further_attempt(round: u32) -> [(Dive, u64); 2] {
    let work = 1_000_000 << round.min(16);
    [3 + round, 256 << round.min(16)].map(|tries| (Dive { thorough: true, tries }, work))
}

/// What is left of a satisfiable or undecided problem.
pub struct Residual {
    /// Satisfiable just if the input is, and empty if a model was found.
    pub formulas: Vec<Term>,
    definitions: Vec<Definition>,
}

impl Residual {
    /// Turns a model of the formulas into one of the input, unless a value is beyond evaluation.
    pub fn extend(&self, terms: &Terms, mut model: Model) -> Option<Model> {
        definition::extend_model(terms, &mut model, &self.definitions)?;
        Some(model)
    }
}

/// A model cannot be extended exactly past a quantifier.
pub fn applies(terms: &Terms, formulas: &[Term], config: &Config) -> bool {
    config.presolve && !formulas.iter().any(|&formula| terms.has(formula, Features::BOUND_VARIABLE))
}

/// `formulas` have no `**`, and the presolver [`applies`] to them.
pub fn run(
    terms: &mut Terms,
    formulas: Vec<Term>,
    config: &Config,
    stop: &Stop,
    schedule: &Schedule,
) -> Result<Residual, Conflict> {
    let mut algebra = Algebra::new(terms, config, stop);
    algebra.allow(SIMPLIFY_WORK + SIMPLIFY_WORK_PER_TERM * algebra.terms.len() as u64);
    let mut whole = Goal::new(algebra.terms, formulas);
    whole.settle(&mut algebra)?;
    let mut open = components::split(algebra.terms, &whole)?;
    let mut definitions = whole.definitions;
    for &(dive, work) in schedule {
        for part in std::mem::take(&mut open) {
            algebra.allow(work);
            match dive.explore(&mut algebra, part) {
                Found::Refuted => return Err(Conflict),
                Found::Model(values) => definitions.extend(values),
                Found::Open(rest) => open.push(*rest),
            }
        }
    }
    let formulas = open.iter().flat_map(|part| part.formulas(&mut algebra)).collect();
    definitions.extend(open.into_iter().flat_map(|part| part.definitions));
    Ok(Residual { formulas, definitions })
}
