//! Sum-law lemmas: s^a · s^b · s^k = s^(a + b + k) for natural a, b and k, r^t · s^t = (r·s)^t,
//! and (s^j)^a · s^k = s^(j·a + k). All only regroup factors. The relation between the arguments is
//! a premise, so it may come from any constraint.

use super::{LemmaKind, MAX_POINTS_IN_TRIPLES, Point, Power, written_out};
use crate::number::Int;
use crate::term::{Term, Terms};

/// How far the sum of two exponents may be from a third.
const MAX_GAP: u8 = 2;

pub struct SumLaw;

impl LemmaKind for SumLaw {
    fn lemmas(&mut self, terms: &mut Terms, points: &[Point]) -> Vec<Term> {
        let points: Vec<&Point> =
            points.iter().filter(|point| point.is_natural()).take(MAX_POINTS_IN_TRIPLES).collect();
        let mut lemmas = Vec::new();
        for (index, first) in points.iter().enumerate() {
            lemmas.extend(points.iter().flat_map(|raised| raised_base(terms, first, raised)));
            for second in &points[index..] {
                for whole in
                    points.iter().filter(|p| p.power != first.power && p.power != second.power)
                {
                    let powers = [first.power, second.power, whole.power];
                    let gap = &whole.exponent - &first.exponent - &second.exponent;
                    if first.base == whole.base && second.base == whole.base {
                        let is_near = gap.abs() <= MAX_GAP.into();
                        lemmas.extend(
                            is_near.then(|| added_exponents(terms, powers, &gap)).flatten(),
                        );
                        lemmas.push(compared_exponents(terms, powers, gap > Int::ZERO));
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
    gap: &Int,
) -> Option<Term> {
    let sum = [first.exponent, second.exponent, terms.int(gap.clone())];
    let sum = terms.sum(&sum);
    let mut premises = vec![
        terms.eq(first.base, whole.base),
        terms.eq(second.base, whole.base),
        terms.eq(sum, whole.exponent),
    ];
    premises.extend([first, second, whole].map(|power| terms.ge(power.exponent, 0)));
    let sides = [terms.mul(first.term, second.term), whole.term];
    let equal = apart_by(terms, sides, whole.base, gap)?;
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

/// The base of `raised` is the square or the cube of the symbolic base of `plain`.
fn raised_base(terms: &mut Terms, plain: &Point, raised: &Point) -> Option<Term> {
    let degree = [2, 3].into_iter().find(|&degree| plain.base.pow(degree) == raised.base)?;
    let gap = &plain.exponent - &raised.exponent * degree;
    if plain.base <= Int::ONE
        || terms.as_int(plain.power.base).is_some()
        || gap.abs() > MAX_GAP.into()
    {
        return None;
    }
    let (plain, raised) = (plain.power, raised.power);
    let (base, count) =
        (terms.repeated_product(plain.base, degree), terms.mul(degree, raised.exponent));
    let count = terms.add(count, &gap);
    let premises = [
        terms.eq(base, raised.base),
        terms.eq(count, plain.exponent),
        terms.ge(plain.exponent, 0),
        terms.ge(raised.exponent, 0),
    ];
    let equal = apart_by(terms, [raised.term, plain.term], plain.base, &gap)?;
    Some(terms.implies(&premises, equal))
}

/// The second side is the first times base^gap. A negative gap moves that factor across.
fn apart_by(terms: &mut Terms, mut sides: [Term; 2], base: Term, gap: &Int) -> Option<Term> {
    let (short, factor) = (usize::from(*gap < Int::ZERO), written_out(terms, base, &gap.abs())?);
    sides[short] = terms.mul(factor, sides[short]);
    Some(terms.eq(sides[0], sides[1]))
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
