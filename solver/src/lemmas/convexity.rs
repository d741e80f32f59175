//! Convexity lemmas, for symbolic bases under one exponent t ≥ 1. They belong to `growth`.
//!
//! By the binomial theorem (r + d)^t = r^t + t·r^(t-1)·d + … + d^t, where every term is natural if
//! r and d are. Keeping the outer terms, or the first two, gives a lower bound.

use super::{LemmaKind, MAX_POINTS_IN_TRIPLES, Point, Power, natural_pairs};
use crate::number::Int;
use crate::term::{Term, Terms};

pub struct Convexity;

impl LemmaKind for Convexity {
    fn lemmas(&mut self, terms: &mut Terms, points: &[Point]) -> Vec<Term> {
        let mut lemmas = Vec::new();
        for (low, high) in natural_pairs(points) {
            let is_symbolic = terms.as_int(high.power.base).is_none();
            if !is_symbolic
                || low.exponent != high.exponent
                || low.exponent < Int::ONE
                || low.base >= high.base
            {
                continue;
            }
            lemmas.extend(above_tangent(terms, low.power, high.power));
            let fits = |other: &&Point| {
                other.is_natural()
                    && other.exponent == low.exponent
                    && &low.base + &other.base <= high.base
            };
            let others = points.iter().take(MAX_POINTS_IN_TRIPLES).filter(fits);
            lemmas
                .extend(others.map(|other| above_sum(terms, [low.power, other.power], high.power)));
        }
        lemmas
    }
}

fn above_sum(terms: &mut Terms, [first, second]: [Power; 2], whole: Power) -> Term {
    let (bases, powers) = (terms.add(first.base, second.base), terms.add(first.term, second.term));
    let mut premises = vec![terms.ge(whole.exponent, 1), terms.le(bases, whole.base)];
    for part in [first, second] {
        premises.extend([terms.ge(part.base, 0), terms.eq(part.exponent, whole.exponent)]);
    }
    let above = terms.le(powers, whole.term);
    terms.implies(&premises, above)
}

/// s^t - r^t ≥ t·r^(t-1)·(s - r): multiplied by r, and weakened to the linear s^t - r^t ≥ t.
fn above_tangent(terms: &mut Terms, low: Power, high: Power) -> [Term; 2] {
    let premises = [
        terms.eq(low.exponent, high.exponent),
        terms.ge(low.exponent, 1),
        terms.ge(low.base, 1),
        terms.lt(low.base, high.base),
    ];
    let (rise, run) = (terms.sub(high.term, low.term), terms.sub(high.base, low.base));
    let (scaled_rise, tangent) =
        (terms.mul(low.base, rise), terms.product(&[low.exponent, low.term, run]));
    [terms.ge(scaled_rise, tangent), terms.ge(rise, low.exponent)]
        .map(|above| terms.implies(&premises, above))
}
