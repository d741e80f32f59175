//! The kinds of lemmas, and the lazy order in which Alg. 2 asks them.

mod bounding;
mod convexity;
mod divisibility;
mod growth;
mod induction;
mod interpolation;
mod monotonicity;
mod order;
mod point;
mod prime;
mod residues;
mod roots;
mod shape;
mod sum_law;
mod symmetry;
#[cfg(test)]
mod tests;

pub use point::{Point, Power};
pub use shape::Shape;

use crate::config::{Config, Technique};
use crate::limits::Reason;
use crate::term::{Evaluator, Model, Set, Term, Terms, Value};
use point::{lemma_power, natural_pairs, written_out};

/// Triples are cubic in number.
const MAX_POINTS_IN_TRIPLES: usize = 32;

/// Such counterexamples may still be refuted by lemmas without large numbers, but seldom for long.
const MAX_OVERSIZED: u32 = 64;

/// A source of formulas that hold for all values of their variables.
trait LemmaKind {
    /// Lemmas that are worth having before the first Z3 call.
    fn opening(&mut self, _terms: &mut Terms, _powers: &[Power]) -> Vec<Term> {
        Vec::new()
    }

    /// Lemmas that may refute `points`. The caller keeps those that do.
    fn lemmas(&mut self, terms: &mut Terms, points: &[Point]) -> Vec<Term>;
}

struct Ranked {
    /// Kinds of a later rank are asked only if no earlier one refutes the counterexample.
    rank: u8,
    technique: Technique,
    kind: Box<dyn LemmaKind>,
}

fn all_kinds(config: &Config, shape: &Shape) -> Vec<Ranked> {
    fn kind(rank: u8, technique: Technique, kind: impl LemmaKind + 'static) -> Option<Ranked> {
        Some(Ranked { rank, technique, kind: Box::new(kind) })
    }
    let if_nonlinear = |kind: Option<Ranked>| kind.filter(|_| shape.is_nonlinear());
    let kinds = [
        kind(1, Technique::Symmetry, symmetry::Symmetry),
        kind(2, Technique::Monotonicity, monotonicity::Monotonicity),
        kind(3, Technique::Bounding, bounding::Bounding),
        kind(3, Technique::Order, order::Order::default()),
        kind(4, Technique::Prime, prime::Prime),
        kind(4, Technique::Induction, induction::Induction { everywhere: config.sum_law }),
        kind(4, Technique::Interpolation, interpolation::Interpolation::default()),
        if_nonlinear(kind(4, Technique::SumLaw, sum_law::SumLaw)),
        if_nonlinear(kind(4, Technique::Divisibility, divisibility::Divisibility)),
        kind(4, Technique::Residues, residues::Residues::new(&shape.moduli)),
        kind(4, Technique::Growth, growth::Growth { products: shape.products.clone() }),
        kind(4, Technique::Growth, convexity::Convexity),
        kind(4, Technique::Roots, roots::Roots),
    ];
    kinds.into_iter().flatten().filter(|ranked| config.uses(ranked.technique)).collect()
}

/// The enabled kinds, and the lemmas that they have given so far.
pub struct Refiner {
    kinds: Vec<Ranked>,
    given: Set<Term>,
    /// How many counterexamples had a power too large for a lemma.
    oversized: u32,
}

impl Refiner {
    pub fn new(config: &Config, shape: &Shape) -> Self {
        Self { kinds: all_kinds(config, shape), given: Set::default(), oversized: 0 }
    }

    pub fn opening(&mut self, terms: &mut Terms, powers: &[Power]) -> Vec<(Technique, Term)> {
        let lemmas = |Ranked { technique, kind, .. }: &mut Ranked| {
            let technique = *technique;
            kind.opening(terms, powers).into_iter().map(move |lemma| (technique, lemma))
        };
        self.kinds.iter_mut().flat_map(lemmas).collect()
    }

    /// New lemmas that `points` violate, from the first rank that has any.
    pub fn refute(
        &mut self,
        terms: &mut Terms,
        points: &[Point],
    ) -> Result<Vec<(Technique, Term)>, Reason> {
        let found = self.of_first_rank(terms, points);
        let is_oversized = points.iter().any(Point::is_too_large);
        self.oversized += u32::from(is_oversized);
        if is_oversized && (found.is_empty() || self.oversized > MAX_OVERSIZED) {
            Err(Reason::NumberTooLarge)
        } else if found.is_empty() {
            Err(Reason::NoLemma)
        } else {
            Ok(found)
        }
    }

    fn of_first_rank(&mut self, terms: &mut Terms, points: &[Point]) -> Vec<(Technique, Term)> {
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
