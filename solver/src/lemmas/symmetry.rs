//! Symmetry lemmas (sym₁ to sym₃). `exp` ignores the exponent's sign, and (-1)^|t| is 1 or -1 by
//! the parity of t. They are tried where an argument is negative.

use super::{LemmaKind, Point};
use crate::term::{Term, Terms};

pub struct Symmetry;

impl LemmaKind for Symmetry {
    fn lemmas(&mut self, terms: &mut Terms, points: &[Point]) -> Vec<Term> {
        let mut lemmas = Vec::new();
        for point in points {
            let power = point.power;
            if point.base < 0.into() {
                let mirrored = power.with_negated_base(terms).term;
                let opposite = terms.neg(mirrored);
                let even = terms.divides(2, power.exponent);
                for (parity, twin) in [(even, mirrored), (terms.not(even), opposite)] {
                    let equal = terms.eq(power.term, twin);
                    lemmas.push(terms.implies(&[parity], equal));
                }
            }
            if point.exponent < 0.into() {
                let mirrored = power.with_negated_exponent(terms).term;
                lemmas.push(terms.eq(power.term, mirrored));
            }
        }
        lemmas
    }
}
