//! Root and logarithm lemmas. They start from the value that the counterexample claims, and cut off
//! all arguments that are too small or too large for it. Each is the monotonicity of s^t on a
//! quadrant, with an exact corner. For a small exponent the power is also stated as a product.

use super::{LemmaKind, Point, Power, lemma_power, written_out};
use crate::number::{self, Int};
use crate::term::{Term, Terms};

const MAX_WRITTEN_OUT: u8 = 6;

pub struct Roots;

impl LemmaKind for Roots {
    fn lemmas(&mut self, terms: &mut Terms, points: &[Point]) -> Vec<Term> {
        let mut lemmas = Vec::new();
        for point in points.iter().filter(|point| point.is_natural() && !point.is_right()) {
            let Point { power, base, exponent, value } = point;
            let is_symbolic = terms.as_int(power.base).is_none();
            if is_symbolic && *exponent <= MAX_WRITTEN_OUT.into() {
                lemmas.extend(as_product(terms, *power, exponent));
            }
            if *value < Int::ONE {
                continue;
            }
            if *base > Int::ONE {
                let logarithm = Int::from(value.ilog(base));
                lemmas.extend(at_most(terms, *power, base, &logarithm));
                lemmas.extend(at_least(terms, *power, base, &(logarithm + 1)));
            }
            if is_symbolic && *exponent > Int::ZERO {
                let root = number::root(value, exponent.try_into().unwrap_or(usize::MAX));
                lemmas.extend(at_most(terms, *power, &root, exponent));
                lemmas.extend(at_least(terms, *power, &(root + 1), exponent));
                lemmas.extend(at_least(terms, *power, &2.into(), &value.bits().into()));
            }
        }
        lemmas
    }
}

fn as_product(terms: &mut Terms, power: Power, count: &Int) -> Option<Term> {
    let product = written_out(terms, power.base, count)?;
    let (premise, equal) = (terms.eq(power.exponent, count), terms.eq(power.term, product));
    Some(terms.implies(&[premise], equal))
}

/// `base` is at least 1, as in [`at_least`].
fn at_most(terms: &mut Terms, power: Power, base: &Int, exponent: &Int) -> Option<Term> {
    let premises = [
        terms.ge(power.base, 0),
        terms.le(power.base, base),
        terms.ge(power.exponent, 0),
        terms.le(power.exponent, exponent),
    ];
    let bound = terms.le(power.term, lemma_power(base, exponent)?);
    Some(terms.implies(&premises, bound))
}

fn at_least(terms: &mut Terms, power: Power, base: &Int, exponent: &Int) -> Option<Term> {
    let premises = [terms.ge(power.base, base), terms.ge(power.exponent, exponent)];
    let bound = terms.ge(power.term, lemma_power(base, exponent)?);
    Some(terms.implies(&premises, bound))
}
