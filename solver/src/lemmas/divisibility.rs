//! Divisibility lemmas: for 0 ≤ a ≤ b, s^b = s^a · s^(b - a), so s^a divides s^b. In particular s
//! divides s^b for b ≥ 1.

use super::{LemmaKind, Point, Power, natural_pairs};
use crate::number::Int;
use crate::term::{Term, Terms};

pub struct Divisibility;

impl LemmaKind for Divisibility {
    fn lemmas(&mut self, terms: &mut Terms, points: &[Point]) -> Vec<Term> {
        let misses =
            |divisor: &Int, value: &Int| !divisor.is_zero() && !(value % divisor).is_zero();
        let mut lemmas = Vec::new();
        for (low, high) in natural_pairs(points) {
            if low.base == high.base
                && low.exponent <= high.exponent
                && misses(&low.value, &high.value)
            {
                lemmas.push(divides(terms, low.power, high.power));
            }
        }
        for point in points
            .iter()
            .filter(|point| point.exponent > Int::ZERO && misses(&point.base, &point.value))
        {
            let first =
                Power { term: point.power.base, base: point.power.base, exponent: terms.int(1) };
            lemmas.push(divides(terms, first, point.power));
        }
        lemmas
    }
}

fn divides(terms: &mut Terms, low: Power, high: Power) -> Term {
    let premises = [
        terms.eq(low.base, high.base),
        terms.ne(low.base, 0),
        terms.ge(low.exponent, 0),
        terms.le(low.exponent, high.exponent),
    ];
    // Z3 does not get from either form to the other by itself.
    let quotient = terms.div(high.term, low.term);
    let product = terms.mul(low.term, quotient);
    let both = [terms.divides(low.term, high.term), terms.eq(product, high.term)];
    let both = terms.and(&both);
    terms.implies(&premises, both)
}
