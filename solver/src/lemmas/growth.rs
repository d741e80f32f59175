//! Growth lemmas. Most say that a quotient does not fall as the exponent rises, so that it is at
//! least its value at the counterexample from there on.
//!
//! - c^t / d^t for c ≥ d ≥ 1 is multiplied by c/d at each step.
//! - c^t / t^k is multiplied by c / (1 + 1/t)^k, which rises with t and so stays at least 1.
//! - s^t / s^k for s ≥ 1 is multiplied by s.
//! - Bernoulli's inequality s^t ≥ 1 + t·(s - 1), for s ≥ 0, is the tangent of s^t at s = 1.

use super::{LemmaKind, Point, Power, lemma_power, natural_pairs, written_out};
use crate::number::Int;
use crate::term::{Term, Terms};

/// Lemmas are anchored at exponents up to this, which keeps their numbers small.
const MAX_ANCHOR: u32 = 2048;

pub struct Growth {
    /// The symbol mask and degree of each nonlinear product in the formula.
    pub products: Vec<(u64, usize)>,
}

impl Growth {
    /// The degrees of the products that may have a symbol of `mask`.
    fn degrees_sharing(&self, mask: u64) -> impl Iterator<Item = usize> {
        self.products.iter().filter(move |product| product.0 & mask != 0).map(|product| product.1)
    }
}

impl LemmaKind for Growth {
    fn lemmas(&mut self, terms: &mut Terms, points: &[Point]) -> Vec<Term> {
        let mut lemmas = Vec::new();
        for point in points.iter().filter(|point| point.is_natural()) {
            if terms.as_int(point.power.base).is_none() {
                lemmas.push(bernoulli(terms, point.power));
                let degrees = self.degrees_sharing(terms.symbol_mask(point.power.base));
                lemmas.extend(
                    degrees.filter_map(|degree| beats_own_base(terms, point.power, degree)),
                );
            }
            let degrees = self.degrees_sharing(terms.symbol_mask(point.power.exponent));
            // Constraints can tie the exponent to the variables of any product.
            let highest = self.products.iter().map(|product| product.1).max();
            if let Some(degree) = degrees.max().or(highest) {
                lemmas.extend(beats_polynomial(terms, point, degree));
            }
        }
        for (low, high) in natural_pairs(points) {
            let numerals = [low, high].iter().all(|point| terms.as_int(point.power.base).is_some());
            let related =
                terms.symbol_mask(low.power.exponent) & terms.symbol_mask(high.power.exponent) != 0;
            if numerals
                && Int::ONE < low.base
                && low.base < high.base
                && (related || low.exponent == high.exponent)
            {
                lemmas.extend(beats_smaller_base(terms, low, high).into_iter().flatten());
            }
        }
        lemmas
    }
}

fn anchor(point: &Point) -> Int {
    point.exponent.clone().min(MAX_ANCHOR.into())
}

fn bernoulli(terms: &mut Terms, Power { term, base, exponent }: Power) -> Term {
    let premises = [terms.ge(base, 0), terms.ge(exponent, 0)];
    let step = terms.sub(base, 1);
    let slope = terms.mul(exponent, step);
    let above = terms.gt(term, slope);
    terms.implies(&premises, above)
}

fn beats_own_base(terms: &mut Terms, power: Power, degree: usize) -> Option<Term> {
    let premises = [terms.ge(power.base, 1), terms.ge(power.exponent, degree)];
    let monomial = written_out(terms, power.base, &degree.into())?;
    let above = terms.ge(power.term, monomial);
    Some(terms.implies(&premises, above))
}

fn beats_polynomial(terms: &mut Terms, point: &Point, degree: usize) -> Option<Term> {
    let (Power { term, base, exponent }, from) = (point.power, anchor(point));
    if point.base < 2.into() || (&from + 1u8).pow(degree) > from.pow(degree) * &point.base {
        return None;
    }
    let premises = [terms.ge(base, &point.base), terms.ge(exponent, &from)];
    let monomial = terms.repeated_product(exponent, degree);
    let (left, right) =
        (terms.mul(from.pow(degree), term), terms.mul(lemma_power(&point.base, &from)?, monomial));
    let above = terms.ge(left, right);
    Some(terms.implies(&premises, above))
}

/// The bases are numerals. One lemma is for exponents from the anchors up, one for those below.
fn beats_smaller_base(terms: &mut Terms, low: &Point, high: &Point) -> Option<[Term; 2]> {
    let [low_from, high_from] = [low, high].map(anchor);
    let scaled_high = terms.mul(lemma_power(&low.base, &low_from)?, high.power.term);
    let scaled_low = terms.mul(lemma_power(&high.base, &high_from)?, low.power.term);
    let low_steps = terms.sub(low.power.exponent, low_from);
    let high_steps = terms.sub(high.power.exponent, high_from);
    let upwards = [terms.ge(low_steps, 0), terms.ge(high_steps, low_steps)];
    let downwards = [
        terms.le(low_steps, 0),
        terms.le(high_steps, low_steps),
        terms.ge(low.power.exponent, 0),
        terms.ge(high.power.exponent, 0),
    ];
    let (above, below) = (terms.ge(scaled_high, scaled_low), terms.le(scaled_high, scaled_low));
    Some([terms.implies(&upwards, above), terms.implies(&downwards, below)])
}
