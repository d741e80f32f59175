//! Induction lemmas (ind). For t ≥ 0, s^(t + d) = s^t · s^d, by unrolling the definition d times.

use super::{LemmaKind, Point, written_out};
use crate::term::{IBig, Term, Terms};

pub struct Induction;

impl LemmaKind for Induction {
    fn lemmas(&mut self, terms: &mut Terms, points: &[Point]) -> Vec<Term> {
        let mut lemmas = Vec::new();
        for low in points.iter().filter(|point| point.exponent >= IBig::ZERO) {
            let above = |high: &&Point| high.base == low.base && high.exponent > low.exponent;
            lemmas.extend(points.iter().filter(above).filter_map(|high| unroll(terms, low, high)));
        }
        lemmas
    }
}

fn unroll(terms: &mut Terms, low: &Point, high: &Point) -> Option<Term> {
    let distance = &high.exponent - &low.exponent;
    let (low, high) = (low.power, high.power);
    let factor = written_out(terms, low.base, &distance)?;
    let shifted = terms.sub(high.exponent, distance);
    let premises =
        [terms.eq(low.base, high.base), terms.eq(shifted, low.exponent), terms.ge(low.exponent, 0)];
    let unrolled = terms.mul(low.term, factor);
    let equal = terms.eq(high.term, unrolled);
    Some(terms.implies(&premises, equal))
}
