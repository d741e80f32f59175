//! Bounding lemmas (bnd₁ to bnd₅): the exact value where an argument is 0 or 1, and s^t > s·t + 1
//! for s, t > 1 except 2^2, which follows by induction on s + t.

use super::{LemmaKind, Point, Power};
use crate::term::{Term, Terms};

pub struct Bounding;

impl LemmaKind for Bounding {
    fn lemmas(&mut self, terms: &mut Terms, points: &[Point]) -> Vec<Term> {
        let natural = points.iter().filter(|point| point.is_natural());
        natural.flat_map(|point| bounds(terms, point.power)).collect()
    }
}

fn bounds(terms: &mut Terms, Power { term, base, exponent }: Power) -> [Term; 5] {
    let (is_one, is_base, is_zero) = (terms.eq(term, 1), terms.eq(term, base), terms.eq(term, 0));
    let (exponent_0, exponent_1) = (terms.eq(exponent, 0), terms.eq(exponent, 1));
    let base_1 = terms.eq(base, 1);
    let vanishes = [terms.eq(base, 0), terms.not(exponent_0)];
    let vanishes = terms.and(&vanishes);
    let (sum, product) = (terms.add(base, exponent), terms.mul(base, exponent));
    let large = [terms.gt(sum, 4), terms.gt(base, 1), terms.gt(exponent, 1)];
    let bound = terms.add(product, 1);
    let above = terms.gt(term, bound);
    [
        terms.implies(&[exponent_0], is_one),
        terms.implies(&[exponent_1], is_base),
        terms.eq(vanishes, is_zero),
        terms.implies(&[base_1], is_one),
        terms.implies(&large, above),
    ]
}
