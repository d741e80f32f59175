//! Takes logarithms of a comparison between two products of powers with numeral bases.
//!
//! Both sides are products of primes. By unique factorisation they are equal just if each prime has
//! the same exponent on both, and if the exponents differ in one prime only, they order the sides.
//!
//! 4^m = 8·2^n ⟺ 2·m = n + 3

use crate::algebra::{Constraint, Poly, Relation};
use crate::number::Int;
use crate::simplify::Simplifier;
use crate::term::Term;

pub fn solve(simplifier: &mut Simplifier, constraint: &Constraint) -> Option<Term> {
    let is_strict = constraint.is_strict_sign() && constraint.form.len() == 2;
    let poly = if is_strict { (*constraint.form).clone() } else { constraint.difference() };
    let [mut surplus, negative] = simplifier.prime_exponents(&poly)?;
    for (prime, exponent) in negative {
        let positive = surplus.entry(prime).or_default();
        *positive = positive.minus(&exponent);
    }
    surplus.retain(|_, exponent| !exponent.is_zero());
    if constraint.relation.is_order() && surplus.len() > 1 {
        return None;
    }
    let margin = if is_strict { -&constraint.bound } else { Int::ZERO };
    let exponents = surplus.into_values().map(|exponent| exponent.plus_constant(margin.clone()));
    let mut parts: Vec<Term> =
        exponents.map(|poly| simplifier.algebra.compare(poly, constraint.relation)).collect();
    if parts.is_empty() {
        parts.push(simplifier.algebra.compare(Poly::constant(margin), constraint.relation));
    }
    Some(simplifier.connect(constraint.relation != Relation::Unequal, &parts))
}
