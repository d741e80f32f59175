//! Order lemmas: powers with a common base or exponent, without the side conditions of
//! monotonicity. A power is a product of equal natural factors, so raising the factors cannot lower
//! it, and each further factor s ≥ 1 multiplies it by s.

use super::{LemmaKind, Point, Power, natural_pairs};
use crate::primes::try_factorise;
use crate::term::{IBig, Term, Terms};
use dashu_base::Gcd;

pub struct Order;

impl LemmaKind for Order {
    /// 1 ≤ 2^t ≤ 3^t ≤ …, for the numeral bases of each exponent.
    fn opening(&mut self, terms: &mut Terms, powers: &[Power]) -> Vec<Term> {
        let with_base =
            |power: &Power| Some((power.exponent, terms.as_int(power.base)?.clone(), power.term));
        let mut chains: Vec<_> = powers.iter().filter_map(with_base).collect();
        chains.retain(|(_, base, _)| *base > IBig::ZERO);
        chains.sort();
        let mut lemmas = Vec::new();
        for chain in chains.chunk_by(|first, second| first.0 == second.0) {
            let mut below = terms.int(1);
            for &(_, _, power) in chain {
                lemmas.push(terms.le(std::mem::replace(&mut below, power), power));
            }
        }
        lemmas
    }

    fn lemmas(&mut self, terms: &mut Terms, points: &[Point]) -> Vec<Term> {
        let mut lemmas = Vec::new();
        for point in points.iter().filter(|point| point.is_natural()) {
            for least in [0, 1] {
                let (base, power) =
                    (terms.ge(point.power.base, least), terms.ge(point.power.term, least));
                lemmas.push(terms.implies(&[base], power));
            }
        }
        for (low, high) in natural_pairs(points) {
            let is_symbolic = terms.as_int(high.power.base).is_none();
            if low.exponent < high.exponent
                && (low.base == high.base || (low.base < high.base && is_symbolic))
            {
                lemmas.push(one_more_factor(terms, low.power, high.power));
            }
            lemmas.extend(by_common_root(terms, low.power, high.power).into_iter().flatten());
            if low.exponent == high.exponent && low.base <= high.base {
                lemmas.push(larger_factors(terms, low.power, high.power));
            }
        }
        lemmas
    }
}

fn one_more_factor(terms: &mut Terms, low: Power, high: Power) -> Term {
    let premises = [
        terms.le(low.base, high.base),
        terms.ge(low.base, 1),
        terms.ge(low.exponent, 0),
        terms.lt(low.exponent, high.exponent),
    ];
    let next = terms.mul(high.base, low.term);
    let ordered = terms.le(next, high.term);
    terms.implies(&premises, ordered)
}

/// Numeral bases r^i and r^j make the powers r^(i·a) and r^(j·b).
fn by_common_root(terms: &mut Terms, low: Power, high: Power) -> Option<[Term; 2]> {
    let [(root, i), (other_root, j)] =
        [least_root(terms, low.base)?, least_root(terms, high.base)?];
    if root != other_root || i == j {
        return None;
    }
    let (below, above) = (terms.mul(i, low.exponent), terms.mul(j, high.exponent));
    let (natural, next) = (terms.ge(low.exponent, 0), terms.mul(root, low.term));
    let weak = [terms.le(below, above), terms.le(low.term, high.term)];
    let strict = [terms.lt(below, above), terms.le(next, high.term)];
    Some([weak, strict].map(|[premise, ordered]| terms.implies(&[natural, premise], ordered)))
}

/// `(r, i)` with the least r for which `numeral` is r^i.
fn least_root(terms: &Terms, numeral: Term) -> Option<(u64, u64)> {
    let factors = try_factorise(terms.as_int(numeral)?)?;
    let degree = factors.iter().map(|&(_, multiplicity)| multiplicity).reduce(Gcd::gcd)?;
    Some((
        factors.iter().map(|&(prime, multiplicity)| prime.pow(multiplicity / degree)).product(),
        degree.into(),
    ))
}

fn larger_factors(terms: &mut Terms, low: Power, high: Power) -> Term {
    let premises = [
        terms.eq(low.exponent, high.exponent),
        terms.ge(low.base, 0),
        terms.le(low.base, high.base),
    ];
    let ordered = terms.le(low.term, high.term);
    terms.implies(&premises, ordered)
}
