//! Solves (a·b^e + c) mod m = r for e, where all else is a numeral.
//!
//! While b shares a prime with m, the least exponent is tried by itself, one b joins a, and the
//! congruence is divided by gcd(a, m). Then b is a unit, and two of its powers are congruent just if
//! their exponents are so modulo its order. If that is out of reach, the range of e is searched.
//!
//! 3^n mod 65537 = 65536 ⟺ n mod 65536 = 32768

use crate::algebra::{Constraint, Poly, Range, Relation};
use crate::number::discrete_logarithm::{Subgroup, inverse};
use crate::number::{Int, modulo, product_modulo};
use crate::simplify::Simplifier;
use crate::term::{Op, Term};

/// The sieve lists all powers modulo a smaller number.
const MIN_MODULUS_BITS: usize = 17;
const MAX_MODULUS_BITS: usize = 1 << 11;
const MAX_LISTED: usize = 4;

pub fn solve(simplifier: &mut Simplifier, constraint: &Constraint) -> Option<Term> {
    let leaf = constraint.form.as_leaf().filter(|_| !constraint.relation.is_order())?;
    let (dividend, modulus) = simplifier.algebra.operands(leaf, Op::Mod)?;
    let mut modulus = modulus.as_constant()?.abs();
    if !(MIN_MODULUS_BITS..=MAX_MODULUS_BITS).contains(&modulus.bits())
        || !dividend.is_linear_in_one_leaf()
        || modulo(&constraint.bound, &modulus) != constraint.bound
    {
        return None;
    }
    let (monomial, mut factor) = dividend.terms()[0].clone();
    let (base, exponent) = simplifier.algebra.operands(monomial[0], Op::Exp)?;
    let base = modulo(base.as_constant()?, &modulus);
    let mut exponent = simplifier.magnitude(&exponent);
    let (mut target, mut cases) = (&constraint.bound - &dividend.constant, Vec::new());
    loop {
        let common = factor.gcd(&modulus);
        if !(&target % &common).is_zero() {
            break;
        }
        (factor, target, modulus) = (factor / &common, target / &common, modulus / &common);
        if base.gcd(&modulus).is_one() {
            let target = product_modulo(&target, &inverse(&factor, &modulus), &modulus);
            let group = Subgroup { base: modulo(&base, &modulus), modulus };
            cases.push(solutions(simplifier, &group, &target, &exponent)?);
            break;
        }
        if ((&factor - &target) % &modulus).is_zero() {
            cases.push(simplifier.algebra.compare(exponent.clone(), Relation::Equal));
        }
        (factor, exponent) = (product_modulo(&factor, &base, &modulus), exponent.plus_constant(-1));
    }
    let terms = &mut *simplifier.algebra.terms;
    let any = terms.or(&cases);
    Some(if constraint.relation == Relation::Equal { any } else { terms.not(any) })
}

/// The formula that `exponent` is natural and gives `target`.
fn solutions(
    simplifier: &mut Simplifier,
    group: &Subgroup,
    target: &Int,
    exponent: &Poly,
) -> Option<Term> {
    let range = simplifier.range(exponent).meet(&Range::at_least(0));
    let work = simplifier.algebra.work_left();
    let is_affordable = |count: &Int| group.work_below(count) <= work.into();
    let order = group.order(&mut simplifier.algebra.factoriser, work / 4);
    let exponent = simplifier.algebra.term(exponent);
    let terms = &mut *simplifier.algebra.terms;
    if let Some((order, primes)) = order.filter(|it| it.1.iter().all(is_affordable)) {
        let Some(least) = group.logarithm(target, &order, &primes) else {
            return Some(Term::FALSE);
        };
        let remainder = terms.modulo(exponent, order);
        let both = [terms.ge(exponent, &least), terms.eq(remainder, least)];
        return Some(terms.and(&both));
    }
    range.width().filter(is_affordable)?;
    let (mut next, end, mut found) = (range.low?, range.high? + 1u8, Vec::new());
    while let Some(gap) = group.least_below(&group.divided(target, &next), &(&end - &next)) {
        if found.len() == MAX_LISTED {
            return None;
        }
        found.push(terms.eq(exponent, &next + &gap));
        next += gap + 1;
    }
    Some(terms.or(&found))
}
