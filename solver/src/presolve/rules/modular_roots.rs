//! Takes a root modulo a numeral m without square factors, where the degree e is coprime to λ(m).
//!
//! If d·e is 1 modulo λ(m), then x^(d·e) is congruent to x by Fermat's theorem. So the d-th power
//! undoes the e-th.
//!
//! x^17 mod 3233 = 2790 ⟺ x mod 3233 = 65

use super::fermat::{exponents_of, proven_primes};
use crate::algebra::Constraint;
use crate::number::discrete_logarithm::inverse;
use crate::number::large_primes::universal_exponent;
use crate::number::{Int, exp_modulo};
use crate::simplify::Simplifier;
use crate::term::{Op, Term};

pub fn rewrite(simplifier: &mut Simplifier, constraint: &Constraint) -> Option<Term> {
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
