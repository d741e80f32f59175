//! Powers, and their values in a counterexample.

use crate::limits::meter;
use crate::number::{self, Int};
use crate::term::{Op, Term, Terms};

/// Lemmas hold no larger numbers than this many bits, since Z3 would stall on them.
pub const MAX_LEMMA_BITS: usize = 1 << 20;
/// The highest power of a symbolic base that is written out.
const MAX_DEGREE: usize = 1024;

/// The term `exp(base, exponent)`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Power {
    pub term: Term,
    pub base: Term,
    pub exponent: Term,
}

impl Power {
    pub fn of(terms: &Terms, term: Term) -> Option<Self> {
        let (Op::Exp, &[base, exponent]) = (terms.op(term), terms.args(term)) else { return None };
        Some(Self { term, base, exponent })
    }

    pub fn new(terms: &mut Terms, base: Term, exponent: Term) -> Self {
        Self { term: terms.exp(base, exponent), base, exponent }
    }

    pub fn with_negated_base(self, terms: &mut Terms) -> Self {
        let base = terms.neg(self.base);
        Self::new(terms, base, self.exponent)
    }

    pub fn with_negated_exponent(self, terms: &mut Terms) -> Self {
        let exponent = terms.neg(self.exponent);
        Self::new(terms, self.base, exponent)
    }
}

/// A power with the values that a candidate gives to its base, its exponent and itself.
#[derive(Clone, Debug)]
pub struct Point {
    pub power: Power,
    pub base: Int,
    pub exponent: Int,
    pub value: Int,
}

impl Point {
    pub fn is_natural(&self) -> bool {
        self.base >= Int::ZERO && self.exponent >= Int::ZERO
    }

    /// What `value` should be, unless that is too large for a lemma.
    pub fn true_value(&self) -> Option<Int> {
        lemma_power(&self.base, &self.exponent)
    }

    pub fn is_too_large(&self) -> bool {
        !number::exp_fits(&self.base, &self.exponent, MAX_LEMMA_BITS)
    }

    pub fn is_right(&self) -> bool {
        let max_bits = 2 * self.value.bits() + 2;
        number::exp(&self.base, &self.exponent, max_bits).as_ref() == Some(&self.value)
    }
}

pub fn lemma_power(base: &Int, exponent: &Int) -> Option<Int> {
    number::exp(base, exponent, MAX_LEMMA_BITS)
}

/// base^count without `exp`, for count ≥ 0.
pub fn written_out(terms: &mut Terms, base: Term, count: &Int) -> Option<Term> {
    match terms.as_int(base) {
        Some(base) => lemma_power(base, count).map(|value| terms.int(value)),
        None => {
            let count = usize::try_from(count).ok().filter(|&count| count <= MAX_DEGREE)?;
            Some(terms.repeated_product(base, count))
        }
    }
}

/// The ordered pairs of different points without negative arguments.
pub fn natural_pairs(points: &[Point]) -> impl Iterator<Item = (&Point, &Point)> {
    let natural = || points.iter().inspect(|_| meter::charge(1)).filter(|point| point.is_natural());
    natural().flat_map(move |first| {
        natural().filter(|second| first.power != second.power).map(move |second| (first, second))
    })
}
