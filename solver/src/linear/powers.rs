//! The linear facts about a power y = b^x with b ≥ 1 and x ≥ 0. Each result is at least 0.
//!
//! - Secants: y ≥ b^a·(1 + (b - 1)·(x - a)) for all natural a, by convexity. For a = 0 that is
//!   Bernoulli's inequality.
//! - A factor is at most the product: y ≥ b if x ≥ 1.
//! - For b ≥ 2 and natural u and v with u + v ≤ x, y ≥ b^u·b^v ≥ (u + 1)·(v + 1).
//! - Each step of the exponent multiplies by the base, which orders a [`Pair`].
//!
//! [`super::power_cuts`] picks among these by the point that is to be excluded.

use super::Columns;
use crate::algebra::{Poly, Range};
use crate::number::{self, Int};
use crate::simplify::Simplifier;
use crate::term::{Op, Term};

const MAX_FACTOR_BITS: usize = 256;
/// This many secants are drawn, from the least exponent on.
const SECANTS: u8 = 3;

/// The range of a positive base, and the natural exponent.
fn parts(simplifier: &mut Simplifier, power: Term) -> Option<(Range, Poly)> {
    let (base, exponent) = simplifier.algebra.operands(power, Op::Exp)?;
    let base = simplifier.range(&base);
    (base.is_positive() && simplifier.range(&exponent).is_natural())
        .then(|| (base, (*exponent).clone()))
}

/// The slope and the intercept of the line through base^at and base^(at + 1).
pub fn secant(base: &Int, at: &Int, max_bits: usize) -> Option<(Int, Int)> {
    let height = number::exp(base, at, max_bits)?;
    let slope = &height * (base - 1);
    Some((slope.clone(), height - slope * at))
}

/// A power lies above the secants of each lesser `base`.
fn above_secant(power: Term, base: &Int, exponent: &Poly, at: &Int) -> Option<Poly> {
    let (slope, intercept) = secant(base, at, MAX_FACTOR_BITS)?;
    Some(Poly::leaf(power).plus_times(&-slope, exponent).plus_constant(-intercept))
}

/// The bounds that every relaxation has. They also hold for a negative exponent.
pub fn lower_bounds(simplifier: &mut Simplifier, power: Term) -> Option<Vec<Poly>> {
    let (base, exponent) = simplifier.algebra.operands(power, Op::Exp)?;
    let least = simplifier.range(&base).low.filter(|low| *low > Int::ZERO)?;
    let mut found = vec![above_secant(power, &least, &exponent, &Int::ZERO)?];
    found.extend(simplifier.range(&exponent).is_positive().then(|| Poly::leaf(power).minus(&base)));
    Some(found)
}

/// The further facts about the powers among `columns`.
pub fn among(simplifier: &mut Simplifier, columns: &Columns) -> Vec<Poly> {
    let leaves =
        columns.0.iter().filter(|monomial| monomial.len() == 1).map(|monomial| monomial[0]);
    let powers: Vec<Term> =
        leaves.filter(|&leaf| simplifier.algebra.terms.op(leaf) == Op::Exp).collect();
    let mut found = Vec::new();
    for (index, &power) in powers.iter().enumerate() {
        let Some((base, exponent)) = parts(simplifier, power) else { continue };
        let (base, least) = (base.smallest(), simplifier.range(&exponent).smallest());
        found.extend(
            (0..SECANTS).filter_map(|step| above_secant(power, &base, &exponent, &(&least + step))),
        );
        for column in columns.0.iter().filter(|_| base > Int::ONE) {
            found.extend(above_product(simplifier, power, &exponent, column));
        }
        for &other in &powers[..index] {
            let Some(pair) = Pair::new(simplifier, power, other) else { continue };
            let Range { low, high } = simplifier.range(&pair.gap);
            found.extend(low.and_then(|low| pair.at_least(&low)));
            found.extend(high.and_then(|high| pair.at_most(&high)));
        }
    }
    found
}

fn above_product(
    simplifier: &mut Simplifier,
    power: Term,
    exponent: &Poly,
    factors: &[Term],
) -> Option<Poly> {
    let [u, v] = <[Term; 2]>::try_from(factors).ok()?.map(Poly::leaf);
    if ![&exponent.minus(&u).minus(&v), &u, &v]
        .iter()
        .all(|part| simplifier.range(part).is_natural())
    {
        return None;
    }
    Some(Poly::leaf(power).minus(&u.plus_constant(1).times(&v.plus_constant(1))?))
}

/// Two powers of one base.
pub struct Pair {
    /// The first exponent minus the second.
    pub gap: Poly,
    base: Range,
    powers: [Poly; 2],
}

impl Pair {
    pub fn new(simplifier: &mut Simplifier, first: Term, second: Term) -> Option<Self> {
        let terms = &*simplifier.algebra.terms;
        let base = |power| (terms.op(power) == Op::Exp).then(|| terms.args(power)[0]);
        if first == second || base(first)? != base(second)? {
            return None;
        }
        let ((base, high), (_, low)) = (parts(simplifier, first)?, parts(simplifier, second)?);
        Some(Self { gap: high.minus(&low), base, powers: [first, second].map(Poly::leaf) })
    }

    /// What follows if the gap is at least `steps`.
    pub fn at_least(&self, steps: &Int) -> Option<Poly> {
        ratio(&self.base, [&self.powers[0], &self.powers[1]], steps)
    }

    /// What follows if the gap is at most `steps`.
    pub fn at_most(&self, steps: &Int) -> Option<Poly> {
        ratio(&self.base, [&self.powers[1], &self.powers[0]], &-steps)
    }
}

/// high ≥ base^steps·low, with the denominator cleared.
fn ratio(base: &Range, [high, low]: [&Poly; 2], steps: &Int) -> Option<Poly> {
    let factor = |base: &Option<Int>| number::exp(base.as_ref()?, steps, MAX_FACTOR_BITS);
    Some(match *steps >= Int::ZERO {
        true => high.plus_times(&-factor(&base.low)?, low),
        false => high.scaled(&factor(&base.high)?).minus(low),
    })
}
