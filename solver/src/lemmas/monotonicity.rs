//! Monotonicity lemmas (mon). For s > 1 and t > 0, s^t grows strictly with s and with t.

use super::{LemmaKind, Point, natural_pairs};
use crate::term::{Term, Terms};

pub struct Monotonicity;

impl LemmaKind for Monotonicity {
    fn lemmas(&mut self, terms: &mut Terms, points: &[Point]) -> Vec<Term> {
        let in_order = |(low, high): &(&Point, &Point)| {
            (high.base >= low.base && low.base > 1.into())
                && (high.exponent >= low.exponent && low.exponent > 0.into())
        };
        let lemma = |(low, high): (&Point, &Point)| {
            let (low, high) = (low.power, high.power);
            let strict = [terms.gt(high.base, low.base), terms.gt(high.exponent, low.exponent)];
            let premises = [
                terms.ge(high.base, low.base),
                terms.gt(low.base, 1),
                terms.ge(high.exponent, low.exponent),
                terms.gt(low.exponent, 0),
                terms.or(&strict),
            ];
            let larger = terms.gt(high.term, low.term);
            terms.implies(&premises, larger)
        };
        natural_pairs(points).filter(in_order).map(lemma).collect()
    }
}
