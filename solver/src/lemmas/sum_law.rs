//! Sum-law lemmas: s^a · s^b · s^k = s^(a + b + k) for natural a, b and k, and r^t · s^t = (r·s)^t.
//! Both only regroup factors. The relation between the arguments is a premise, so it may come from
//! any constraint.

use super::{LemmaKind, Point, Power, written_out};
use crate::term::{IBig, Term, Terms};
use dashu_base::Abs;

/// How far the sum of two exponents may be from a third.
const MAX_GAP: u8 = 2;
/// Triples are cubic in number.
const MAX_POINTS: usize = 32;

pub struct SumLaw;

impl LemmaKind for SumLaw {
    fn lemmas(&mut self, terms: &mut Terms, points: &[Point]) -> Vec<Term> {
        let points: Vec<&Point> =
            points.iter().filter(|point| point.is_natural()).take(MAX_POINTS).collect();
        let mut lemmas = Vec::new();
        for (index, first) in points.iter().enumerate() {
            for second in &points[index..] {
                for whole in
                    points.iter().filter(|p| p.power != first.power && p.power != second.power)
                {
                    let powers = [first.power, second.power, whole.power];
                    let gap = &whole.exponent - &first.exponent - &second.exponent;
                    if first.base == whole.base && second.base == whole.base {
                        let is_near = (&gap).abs() <= MAX_GAP.into();
                        lemmas.extend(
                            is_near.then(|| added_exponents(terms, powers, &gap)).flatten(),
                        );
                        lemmas.push(compared_exponents(terms, powers, gap > IBig::ZERO));
                    }
                    let same_exponent =
                        first.exponent == whole.exponent && second.exponent == whole.exponent;
                    if same_exponent && &first.base * &second.base == whole.base {
                        lemmas.push(multiplied_bases(terms, powers));
                    }
                }
            }
        }
        lemmas
    }
}

fn added_exponents(
    terms: &mut Terms,
    [first, second, whole]: [Power; 3],
    gap: &IBig,
) -> Option<Term> {
    let sum = [first.exponent, second.exponent, terms.int(gap.clone())];
    let sum = terms.sum(&sum);
    let mut premises = vec![
        terms.eq(first.base, whole.base),
        terms.eq(second.base, whole.base),
        terms.eq(sum, whole.exponent),
    ];
    premises.extend([first, second, whole].map(|power| terms.ge(power.exponent, 0)));
    let mut sides = [terms.mul(first.term, second.term), whole.term];
    let (short, factor) =
        (usize::from(*gap < IBig::ZERO), written_out(terms, whole.base, &gap.abs())?);
    sides[short] = terms.mul(factor, sides[short]);
    let equal = terms.eq(sides[0], sides[1]);
    Some(terms.implies(&premises, equal))
}

/// For s ≥ 1 the law also orders s^a · s^b and s^c as a + b and c are ordered.
fn compared_exponents(
    terms: &mut Terms,
    [first, second, whole]: [Power; 3],
    whole_is_larger: bool,
) -> Term {
    let mut premises = vec![
        terms.eq(first.base, whole.base),
        terms.eq(second.base, whole.base),
        terms.ge(whole.base, 1),
    ];
    premises.extend([first, second, whole].map(|power| terms.ge(power.exponent, 0)));
    let exponents = [terms.add(first.exponent, second.exponent), whole.exponent];
    let powers = [terms.mul(first.term, second.term), whole.term];
    let (low, high) = if whole_is_larger { (0, 1) } else { (1, 0) };
    premises.push(terms.le(exponents[low], exponents[high]));
    let ordered = terms.le(powers[low], powers[high]);
    terms.implies(&premises, ordered)
}

fn multiplied_bases(terms: &mut Terms, [first, second, whole]: [Power; 3]) -> Term {
    let (bases, powers) = (terms.mul(first.base, second.base), terms.mul(first.term, second.term));
    let premises = [
        terms.eq(first.exponent, whole.exponent),
        terms.eq(second.exponent, whole.exponent),
        terms.eq(bases, whole.base),
    ];
    let equal = terms.eq(powers, whole.term);
    terms.implies(&premises, equal)
}
