//! The kinds of lemmas, and the lazy order in which Alg. 2 asks them.

mod bounding;
mod induction;
mod interpolation;
mod monotonicity;
mod point;
mod prime;
mod symmetry;

pub use point::{Point, Power};

use crate::config::{Config, Technique};
use crate::term::{Evaluator, Model, Set, Term, Terms, Value};
use point::{lemma_power, natural_pairs};

/// A source of formulas that hold for all values of their variables.
trait LemmaKind {
    /// Lemmas that may refute `points`. The caller keeps those that do.
    fn lemmas(&mut self, terms: &mut Terms, points: &[Point]) -> Vec<Term>;
}

struct Ranked {
    /// Kinds of a later rank are asked only if no earlier one refutes the counterexample.
    rank: u8,
    technique: Technique,
    kind: Box<dyn LemmaKind>,
}

fn all_kinds(config: &Config) -> Vec<Ranked> {
    let ranked = |rank, technique, kind| Ranked { rank, technique, kind };
    vec![
        ranked(
            0,
            Technique::Symmetry,
            Box::new(symmetry::Symmetry { on_demand: config.normal_form }),
        ),
        ranked(1, Technique::Monotonicity, Box::new(monotonicity::Monotonicity)),
        ranked(2, Technique::Bounding, Box::new(bounding::Bounding)),
        ranked(4, Technique::Prime, Box::new(prime::Prime)),
        ranked(4, Technique::Induction, Box::new(induction::Induction)),
        ranked(4, Technique::Interpolation, Box::new(interpolation::Interpolation::default())),
    ]
}

/// The enabled kinds, and the lemmas that they have given so far.
pub struct Refiner {
    kinds: Vec<Ranked>,
    given: Set<Term>,
}

impl Refiner {
    pub fn new(config: &Config) -> Self {
        let mut kinds = all_kinds(config);
        kinds.retain(|ranked| config.uses(ranked.technique));
        Self { kinds, given: Set::default() }
    }

    /// New lemmas that `points` violate, from the first rank that has any.
    pub fn refute(&mut self, terms: &mut Terms, points: &[Point]) -> Vec<(Technique, Term)> {
        let mut found = Vec::new();
        for rank in self.kinds.chunk_by_mut(|first, second| first.rank == second.rank) {
            for Ranked { technique, kind, .. } in rank {
                let lemmas = kind.lemmas(terms, points);
                let new =
                    violated(terms, points, lemmas).into_iter().filter(|&l| self.given.insert(l));
                found.extend(new.map(|lemma| (*technique, lemma)));
            }
            if !found.is_empty() {
                break;
            }
        }
        found
    }
}

fn violated(terms: &Terms, points: &[Point], mut lemmas: Vec<Term>) -> Vec<Term> {
    let model = Model::default();
    let mut evaluator = Evaluator::new(terms, &model);
    for Point { power, base, exponent, value } in points {
        for (term, value) in [(power.base, base), (power.exponent, exponent), (power.term, value)] {
            evaluator.assume(term, Value::Int(value.clone()));
        }
    }
    lemmas.retain(|&lemma| evaluator.truth(lemma) == Ok(false));
    lemmas
}
