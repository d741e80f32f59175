//! Solves a constraint in one unknown n that is a sum of terms c·n^k·b^(a·n + d), with b ≥ 2.
//!
//! Beyond the points where exponents change sign, such a sum is Σ c·m^k·B^m in the distance m from
//! there, and [`ExponentialSum`] finds where that is positive, zero and negative. What lies between those
//! points is evaluated one by one.
//!
//! 2^n < n·n ⟺ n = 3

use crate::algebra::{Constraint, ExponentialSum, MAX_COEFFICIENT_BITS, Poly, Range, Relation};
use crate::limits::meter;
use crate::number::{self, Int, ceil_div, floor_div};
use crate::simplify::Simplifier;
use crate::term::{Op, Term};
use std::cmp::Ordering;

const MAX_POINTS_BETWEEN: usize = 512;

/// coefficient·n^degree times each base^|slope·n + offset|.
struct Summand {
    coefficient: Int,
    degree: usize,
    powers: Vec<Exponential>,
}

struct Exponential {
    base: Int,
    slope: Int,
    offset: Int,
}

/// Linear constraints on n that mean the same as `constraint`, within the known range of n.
pub fn solve(simplifier: &mut Simplifier, constraint: &Constraint) -> Option<Term> {
    let (unknown, summands) = read(simplifier, &constraint.difference())?;
    let range = simplifier.range(&unknown);
    let powers = || summands.iter().flat_map(|summand| &summand.powers);
    let turn = |power: &Exponential| (-&power.offset * power.slope.signum(), power.slope.abs());
    let right =
        powers().map(turn).map(|(at, slope)| ceil_div(&at, &slope)).max().unwrap_or_default();
    let left =
        powers().map(turn).map(|(at, slope)| floor_div(&at, &slope)).min().unwrap_or_default();
    let left = left.min(&right - 1);

    let mut signs: Vec<(Range, Ordering)> = Vec::new();
    if !range.is_at_least(&(&left + 1)) {
        signs.extend(ray(simplifier, &summands, &left, Int::NEG_ONE)?.into_iter().rev());
    }
    let between = Range { low: Some(left + 1), high: Some(&right - 1) }.meet(&range);
    let count = usize::try_from((between.width()? + 1u8).max(Int::ZERO))
        .ok()
        .filter(|&n| n <= MAX_POINTS_BETWEEN)?;
    for n in (0..count).filter_map(|step| Some(between.low.clone()? + step)) {
        signs.push((Range::point(n.clone()), series(&summands, &n, &Int::ONE)?.at_zero()));
    }
    if !range.is_at_most(&(&right - 1)) {
        signs.extend(ray(simplifier, &summands, &right, Int::ONE)?);
    }

    let holds = |(_, sign): &(Range, Ordering)| constraint.relation.admits(*sign);
    let runs =
        signs.chunk_by(|first, second| holds(first) == holds(second)).filter(|run| holds(&run[0]));
    let unknown = simplifier.algebra.term(&unknown);
    let terms = &mut *simplifier.algebra.terms;
    let intervals: Vec<Term> = runs
        .map(|run| {
            let low = run[0].0.low.as_ref().map(|low| terms.ge(unknown, low));
            let high = run[run.len() - 1].0.high.as_ref().map(|high| terms.le(unknown, high));
            terms.and(&low.into_iter().chain(high).collect::<Vec<_>>())
        })
        .collect();
    Some(terms.or(&intervals))
}

/// Solves a comparison of a quotient by a power with a numeral, as [`solve`] does a sum.
///
/// For d > 0, p div d ≥ k holds just if p ≥ k·d.
///
/// 3^n div 2^n ≥ 5 ⟺ n ≥ 4
pub fn solve_quotient(simplifier: &mut Simplifier, constraint: &Constraint) -> Option<Term> {
    let (dividend, divisor) = simplifier.algebra.operands(constraint.form.as_leaf()?, Op::Div)?;
    if !dividend.has_powers(simplifier.algebra.terms)
        || !divisor.has_powers(simplifier.algebra.terms)
        || !simplifier.range(&divisor).is_positive()
    {
        return None;
    }
    let mut reaches = |bound: &Int| {
        Constraint::new(dividend.plus_times(&-bound, &divisor), Relation::AtLeast)
            .map_or_else(|holds| Some(holds.into()), |sum| solve(simplifier, &sum))
    };
    let Constraint { relation, bound, .. } = constraint;
    let low = if *relation == Relation::AtMost { Term::TRUE } else { reaches(bound)? };
    let above = if *relation == Relation::AtLeast { Term::FALSE } else { reaches(&(bound + 1))? };
    let terms = &mut *simplifier.algebra.terms;
    let high = terms.not(above);
    let within = terms.and(&[low, high]);
    Some(if *relation == Relation::Unequal { terms.not(within) } else { within })
}

/// The unknown and the summands, if `poly` has the shape and is not linear.
fn read(simplifier: &Simplifier, poly: &Poly) -> Option<(Poly, Vec<Summand>)> {
    let algebra = &*simplifier.algebra;
    let exponential = |leaf| {
        let (base, exponent) = algebra.operands(leaf, Op::Exp)?;
        let base = base.as_constant().filter(|&base| *base > Int::ONE)?.clone();
        let (form, slope, offset) = (*exponent).clone().into_form();
        (!form.is_zero()).then_some((form, Exponential { base, slope, offset }))
    };
    // In a tower the outer power comes last, and the inner one is the unknown.
    let unknown = match poly
        .leaves()
        .filter(|&leaf| algebra.terms.op(leaf) == Op::Exp)
        .max()
        .and_then(exponential)
    {
        Some((form, _)) => form,
        None => Poly::leaf(poly.leaves().next().filter(|_| poly.degree() > 1)?),
    };
    let summand = |(monomial, coefficient): (&[Term], &Int)| {
        let others = monomial.iter().filter(|&&leaf| unknown.as_leaf() != Some(leaf));
        let powers = others.map(|&leaf| exponential(leaf).filter(|(form, _)| *form == unknown));
        let powers: Vec<_> = powers.map(|power| Some(power?.1)).collect::<Option<_>>()?;
        Some(Summand {
            coefficient: coefficient.clone(),
            degree: monomial.len() - powers.len(),
            powers,
        })
    };
    let summands = poly.all_terms().map(summand).collect::<Option<_>>()?;
    Some((unknown, summands))
}

/// The signs from `start` on in `direction`, which no exponent changes sign in.
fn ray(
    simplifier: &mut Simplifier,
    summands: &[Summand],
    start: &Int,
    direction: Int,
) -> Option<Vec<(Range, Ordering)>> {
    let runs = series(summands, start, &direction)?.signs(simplifier.algebra)?;
    let origin = Range::point(start.clone());
    Some(runs.into_iter().map(|(run, sign)| (run.scaled(&direction).plus(&origin), sign)).collect())
}

/// The sum at n = start + direction·m, provided that the exponents' magnitudes grow with m.
fn series(summands: &[Summand], start: &Int, direction: &Int) -> Option<ExponentialSum> {
    meter::charge(32 * summands.len());
    let mut series = ExponentialSum::default();
    for Summand { coefficient, degree, powers } in summands {
        let (mut coefficient, mut ratio) = (coefficient.clone(), Int::ONE);
        for Exponential { base, slope, offset } in powers {
            coefficient *= number::exp(base, &(slope * start + offset), MAX_COEFFICIENT_BITS)?;
            ratio *= number::exp(base, slope, MAX_COEFFICIENT_BITS)?;
        }
        let mut binomial = Int::ONE;
        for k in 0..=*degree {
            let shift = number::exp(start, &(degree - k).into(), MAX_COEFFICIENT_BITS)?;
            series.add(&coefficient * &binomial * shift * direction.pow(k), k, ratio.clone());
            binomial = binomial * (degree - k) / (k + 1);
        }
    }
    Some(series)
}
