//! Interpolation lemmas (ip₂ and ip₃). For positive arguments x^y is convex in x and in y. So its
//! bilinear interpolant over a box lies above it inside the box, and the one over a unit box at
//! (c, d) lies below it at all integer points with y ≥ d. For x = c or c + 1 that is a secant
//! between neighbours, which lies below it at every positive y.

use super::{LemmaKind, Point, Power, lemma_power};
use crate::number::Int;
use crate::term::{Map, Term, Terms};
use std::cmp::Ordering;

#[derive(Default)]
pub struct Interpolation {
    /// The points at which each power was interpolated before.
    visited: Map<Term, Vec<(Int, Int)>>,
}

impl LemmaKind for Interpolation {
    fn lemmas(&mut self, terms: &mut Terms, points: &[Point]) -> Vec<Term> {
        let positive = |point: &&Point| point.base > Int::ZERO && point.exponent > Int::ZERO;
        points.iter().filter(positive).filter_map(|point| self.refute(terms, point)).collect()
    }
}

impl Interpolation {
    fn refute(&mut self, terms: &mut Terms, point: &Point) -> Option<Term> {
        let here = (point.base.clone(), point.exponent.clone());
        let visited = self.visited.entry(point.power.term).or_default();
        let lemma = match point.value.cmp(&point.true_value()?) {
            Ordering::Equal => return None,
            Ordering::Less => lower_bound(terms, point.power, &here),
            Ordering::Greater => {
                let distance = |(c, d): &&(Int, Int)| (c - &here.0).pow(2) + (d - &here.1).pow(2);
                let nearest = visited.iter().min_by_key(distance).unwrap_or(&here);
                upper_bound(terms, point.power, &here, nearest)
                    .or_else(|| upper_bound(terms, point.power, &here, &here))
            }
        };
        visited.push(here);
        lemma
    }
}

fn upper_bound(
    terms: &mut Terms,
    power: Power,
    corner: &(Int, Int),
    opposite: &(Int, Int),
) -> Option<Term> {
    let bases = [(&corner.0).min(&opposite.0), (&corner.0).max(&opposite.0)];
    let exponents = [(&corner.1).min(&opposite.1), (&corner.1).max(&opposite.1)];
    let premises = [
        terms.ge(power.base, bases[0]),
        terms.le(power.base, bases[1]),
        terms.ge(power.exponent, exponents[0]),
        terms.le(power.exponent, exponents[1]),
    ];
    let (scaled_power, bound) = interpolant(terms, power, bases, exponents)?;
    let below = terms.le(scaled_power, bound);
    Some(terms.implies(&premises, below))
}

/// The box ends at the point. One that began there would let Z3 count the exponent down by ones.
fn lower_bound(terms: &mut Terms, power: Power, point: &(Int, Int)) -> Option<Term> {
    let [c, d] = [&point.0, &point.1].map(|value| (value - 1).max(Int::ONE));
    let premises = match terms.as_int(power.base) {
        Some(_) => vec![terms.ge(power.exponent, 1)],
        None => vec![terms.ge(power.base, 1), terms.ge(power.exponent, &d)],
    };
    let (scaled_power, bound) = interpolant(terms, power, [&c, &(&c + 1)], [&d, &(&d + 1)])?;
    let above = terms.ge(scaled_power, bound);
    Some(terms.implies(&premises, above))
}

/// The power and its interpolant over the box, both multiplied by the interpolant's denominator.
fn interpolant(
    terms: &mut Terms,
    power: Power,
    [c0, c1]: [&Int; 2],
    [d0, d1]: [&Int; 2],
) -> Option<(Term, Term)> {
    // On a side of length 0 the differences below are 0, so any denominator serves.
    let (width, height) = ((c1 - c0).max(Int::ONE), (d1 - d0).max(Int::ONE));
    let (low_low, low_high) = (lemma_power(c0, d0)?, lemma_power(c0, d1)?);
    let (high_low, high_high) = (lemma_power(c1, d0)?, lemma_power(c1, d1)?);
    let twist = high_high - &high_low - &low_high + &low_low;
    let (base_slope, exponent_slope) =
        ((high_low - &low_low) * &height, (low_high - &low_low) * &width);
    let scale = width * height;
    // With x = s - c0 and y = t - d0, the sum of scale·low_low, the slopes times x and y, and
    // twist·x·y, multiplied out.
    let constant = low_low * &scale - &base_slope * c0 - &exponent_slope * d0 + &twist * c0 * d0;
    let (per_base, per_exponent) = (base_slope - &twist * d0, exponent_slope - &twist * c0);
    let summands = match terms.as_int(power.base).cloned() {
        Some(base) => vec![
            terms.int(constant + per_base * &base),
            terms.mul(per_exponent + twist * base, power.exponent),
        ],
        None => {
            let product = terms.mul(power.base, power.exponent);
            vec![
                terms.int(constant),
                terms.mul(per_base, power.base),
                terms.mul(per_exponent, power.exponent),
                terms.mul(twist, product),
            ]
        }
    };
    Some((terms.mul(scale, power.term), terms.sum(&summands)))
}
