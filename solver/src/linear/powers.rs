//! Linear facts about powers with natural exponents. Each result is at least 0.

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

/// With c ≤ b, b^x ≥ c^x ≥ c^a·(1 + (c - 1)·(x - a)) for all natural a, by convexity.
pub fn secants(simplifier: &mut Simplifier, power: Term) -> Vec<Poly> {
    let Some((base, exponent)) = parts(simplifier, power) else { return Vec::new() };
    let (base, least) = (base.smallest(), simplifier.range(&exponent).smallest());
    let secant = |step: u8| {
        let at = &least + step;
        let height = number::exp(&base, &at, MAX_FACTOR_BITS)?;
        let (slope, beyond) = (&height * (&base - 1), exponent.clone().plus_constant(-at));
        Some(Poly::leaf(power).plus_times(&-slope, &beyond).plus_constant(-height))
    };
    (0..SECANTS).filter_map(secant).collect()
}

/// For b ≥ 2 and natural x and y with x + y at most the exponent, b^x·b^y ≥ (x + 1)·(y + 1).
pub fn above_product(simplifier: &mut Simplifier, power: Term, factors: &[Term]) -> Option<Poly> {
    let [x, y] = <[Term; 2]>::try_from(factors).ok()?.map(Poly::leaf);
    let (base, exponent) = parts(simplifier, power)?;
    let is_natural = |poly: &Poly| simplifier.range(poly).is_natural();
    let applies = base.smallest() > Int::ONE
        && [&exponent.minus(&x).minus(&y), &x, &y].into_iter().all(is_natural);
    applies
        .then(|| Some(Poly::leaf(power).minus(&x.plus_constant(1).times(&y.plus_constant(1))?)))?
}

/// Two powers of one base. Each step of the exponent multiplies by the base.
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
        (first != second && base(first)? == base(second)?).then_some(())?;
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
