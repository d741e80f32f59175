//! Lowers the exponents under a remainder by a numeral m, by the theorems of Fermat and Euler.
//!
//! Modulo each prime power p^k of m, a number that p does not divide is 1 to the power λ(m), and any
//! other is 0 from the power k on. So x^e depends only on e modulo λ(m), once e has reached every k
//! whose p may divide x.
//!
//! x^7021 mod 3233 ≠ y ⟺ x mod 3233 ≠ y

use crate::algebra::{Constraint, Poly};
use crate::limits::deep;
use crate::number::discrete_logarithm::inverse;
use crate::number::large_primes::{LikelyPrimes, PROVEN_PRIME_BITS, universal_exponent};
use crate::number::{Int, exp_modulo, modulo};
use crate::simplify::Simplifier;
use crate::term::{Op, Term};
use std::collections::BTreeMap;

pub fn rewrite(simplifier: &mut Simplifier, constraint: &Constraint) -> Option<Term> {
    let (leaf, lower) =
        constraint.form.leaves().find_map(|leaf| Some((leaf, lowered(simplifier, leaf)?)))?;
    let poly = constraint.difference().with_fraction(leaf, &lower, &Poly::constant(1))?;
    Some(simplifier.algebra.compare(poly, constraint.relation))
}

/// Takes a root modulo a numeral m without square factors, where the degree e is coprime to λ(m).
///
/// If d·e is 1 modulo λ(m), then x^(d·e) is congruent to x by Fermat's theorem. So the d-th power
/// undoes the e-th.
///
/// x^17 mod 3233 = 2790 ⟺ x mod 3233 = 65
pub fn take_root(simplifier: &mut Simplifier, constraint: &Constraint) -> Option<Term> {
    let leaf = constraint.form.as_leaf().filter(|_| !constraint.relation.is_order())?;
    let (dividend, divisor) = simplifier.algebra.operands(leaf, Op::Mod)?;
    let (Some(modulus), [(monomial, scale)]) = (divisor.as_constant(), dividend.terms()) else {
        return None;
    };
    let mut exponents = exponents_of(simplifier, monomial)?;
    let (base, degree) = exponents.pop_first().filter(|_| exponents.is_empty())?;
    let degree = degree.as_constant().filter(|&degree| *degree > Int::ONE)?;
    if !(Int::ZERO..modulus.clone()).contains(&constraint.bound) || !scale.gcd(modulus).is_one() {
        return None;
    }
    let primes = proven_primes(simplifier, modulus)?;
    let period = universal_exponent(&primes);
    if primes.values().any(|&multiplicity| multiplicity > 1) || !degree.gcd(&period).is_one() {
        return None;
    }
    let power = (&constraint.bound - &dividend.constant) * inverse(scale, modulus);
    let root = exp_modulo(&power, &(inverse(degree, &period) + period), modulus);
    let remainder = simplifier.division(Op::Mod, &simplifier.algebra.poly(base), &divisor);
    Some(simplifier.algebra.compare(remainder.plus_constant(-root), constraint.relation))
}

fn lowered(simplifier: &mut Simplifier, remainder: Term) -> Option<Poly> {
    let algebra = &*simplifier.algebra;
    let (dividend, divisor) = algebra.operands(remainder, Op::Mod)?;
    let modulus = divisor.as_constant().filter(|&modulus| *modulus > Int::ONE)?;
    let has_open_base =
        |leaf| algebra.operands(leaf, Op::Exp).is_some_and(|it| it.0.as_constant().is_none());
    if !dividend.leaves().any(has_open_base) {
        return None;
    }
    let primes = proven_primes(simplifier, modulus)?;
    let period = universal_exponent(&primes);
    let (mut sum, mut is_lower) = (Poly::default(), false);
    for (monomial, coefficient) in dividend.all_terms() {
        let mut product = Poly::constant(coefficient.clone());
        for (base, exponent) in exponents_of(simplifier, monomial)? {
            let base = simplifier.algebra.poly(base);
            let least = least_exponent(simplifier, &base, &exponent, &primes, &period);
            is_lower |= least.as_ref().is_some_and(|least| Some(least) != exponent.as_constant());
            let power = match (base.as_constant(), least) {
                (Some(base), Some(least)) => Poly::constant(exp_modulo(base, &least, modulus)),
                (_, least) => simplifier.power(&base, &least.map_or(exponent, Poly::constant)),
            };
            product = product.times(&power)?;
        }
        sum = sum.plus(&product);
    }
    let lower = is_lower.then(|| simplifier.division(Op::Mod, &sum, &divisor));
    lower.filter(|lower| lower.as_leaf() != Some(remainder))
}

fn proven_primes(simplifier: &mut Simplifier, modulus: &Int) -> Option<LikelyPrimes> {
    let work = simplifier.algebra.work_left() / 2;
    let primes = simplifier.algebra.factoriser.likely_primes(modulus, work)?;
    primes.keys().all(|prime| prime.bits() <= PROVEN_PRIME_BITS).then_some(primes)
}

/// The natural exponent of each base.
fn exponents_of(simplifier: &mut Simplifier, monomial: &[Term]) -> Option<BTreeMap<Term, Poly>> {
    let mut exponents = BTreeMap::new();
    for &leaf in monomial {
        collect(simplifier, leaf, &Poly::constant(1), &mut exponents)?;
    }
    Some(exponents)
}

/// Adds `leaf` to the natural power `count` to a product.
fn collect(
    simplifier: &mut Simplifier,
    leaf: Term,
    count: &Poly,
    exponents: &mut BTreeMap<Term, Poly>,
) -> Option<()> {
    let (mut base, mut count) = (leaf, count.clone());
    if let Some((inner, exponent)) = simplifier.algebra.operands(leaf, Op::Exp) {
        (base, count) =
            (simplifier.algebra.term(&inner), count.times(&simplifier.magnitude(&exponent))?);
        if let ([(factors, scale)], true) = (inner.terms(), inner.constant.is_zero())
            && scale.is_one()
        {
            return factors
                .iter()
                .try_for_each(|&it| deep(|| collect(simplifier, it, &count, exponents)));
        }
    }
    let total = exponents.entry(base).or_default();
    *total = total.plus(&count);
    Some(())
}

/// The least numeral that can stand for `exponent`, if its residue is fixed.
fn least_exponent(
    simplifier: &mut Simplifier,
    base: &Poly,
    exponent: &Poly,
    primes: &LikelyPrimes,
    period: &Int,
) -> Option<Int> {
    let residue = simplifier.division(Op::Mod, exponent, &Poly::constant(period));
    let residue = residue.as_constant()?;
    let may_divide = |(prime, _): &(&Int, &usize)| {
        let remainder = simplifier.division(Op::Mod, base, &Poly::constant(*prime));
        !simplifier.is_nonzero(&remainder)
    };
    let start = Int::from(primes.iter().filter(may_divide).map(|(_, &k)| k).max().unwrap_or(0));
    let has_started = start.is_zero() || simplifier.range(exponent).is_at_least(&start);
    has_started.then(|| modulo(&(residue - &start), period) + start)
}
