//! Order lemmas: powers with a common base or exponent, without the side conditions of
//! monotonicity. A power is a product of equal natural factors, so raising the factors cannot lower
//! it, and each further factor s ≥ 1 multiplies it by s.

use super::{LemmaKind, Point, Power, lemma_power, natural_pairs};
use crate::number::Int;
use crate::number::primes::Factoriser;
use crate::term::{Term, Terms};

/// Larger gaps between exponents would only make the numbers in a lemma large.
const MAX_GAP: u8 = 64;

#[derive(Default)]
pub struct Order(Factoriser);

impl LemmaKind for Order {
    /// 1 ≤ 2^t ≤ 3^t ≤ …, for the numeral bases of each exponent.
    fn opening(&mut self, terms: &mut Terms, powers: &[Power]) -> Vec<Term> {
        let with_base =
            |power: &Power| Some((power.exponent, terms.as_int(power.base)?.clone(), power.term));
        let mut chains: Vec<_> = powers.iter().filter_map(with_base).collect();
        chains.retain(|(_, base, _)| *base > Int::ZERO);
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
            lemmas.extend(by_common_root(terms, &mut self.0, low, high).into_iter().flatten());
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

/// Numeral bases r^i and r^j make the powers r^(i·a) and r^(j·b). The lemmas are for no gap between
/// those exponents, for a gap of 1, and for the gap that they have at the two points.
fn by_common_root(
    terms: &mut Terms,
    factoriser: &mut Factoriser,
    low: &Point,
    high: &Point,
) -> Option<Vec<Term>> {
    let mut least_root = |point: &Point| factoriser.least_root(terms.as_int(point.power.base)?);
    let [(root, i), (other_root, j)] = [least_root(low)?, least_root(high)?];
    if root != other_root || i == j {
        return None;
    }
    let gap = &high.exponent * j - &low.exponent * i;
    let (low, high) = (low.power, high.power);
    let (below, above) = (terms.mul(i, low.exponent), terms.mul(j, high.exponent));
    let natural = [low, high].map(|power| terms.ge(power.exponent, 0));
    let mut lemmas = Vec::new();
    for gap in [Int::ZERO, Int::ONE, gap.clamp(Int::ZERO, MAX_GAP.into())] {
        let scaled = terms.mul(lemma_power(&root.into(), &gap)?, low.term);
        let shifted = terms.add(below, gap);
        for compare in [Terms::le, Terms::ge] {
            let (premise, ordered) =
                (compare(terms, shifted, above), compare(terms, scaled, high.term));
            lemmas.push(terms.implies(&[natural[0], natural[1], premise], ordered));
        }
    }
    Some(lemmas)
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
