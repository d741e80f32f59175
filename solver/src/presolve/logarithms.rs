//! Takes logarithms of a comparison between two products of powers with numeral bases.
//!
//! Both sides are products of primes. By unique factorisation they are equal just if each prime has
//! the same exponent on both, and if the exponents differ in one prime only, they order the sides.
//! Otherwise rational bounds on the primes' logarithms give a linear consequence.

use crate::algebra::{Constraint, Poly, Relation, Simplifier};
use crate::primes::try_factorise;
use crate::term::{IBig, Op, Term, number};
use dashu_base::UnsignedAbs;
use std::collections::BTreeMap;

/// Logarithms to the base 2 are bounded by multiples of its reciprocal.
const PRECISION: usize = 64;

/// The natural exponent of each prime.
type Side = BTreeMap<u64, Poly>;

/// A formula that means the same as `constraint`.
pub fn equivalent(simplifier: &mut Simplifier, constraint: &Constraint) -> Option<Term> {
    let is_strict = constraint.is_strict_sign() && constraint.form.terms().len() == 2;
    let poly = if is_strict { (*constraint.form).clone() } else { constraint.difference() };
    let [mut surplus, negative] = sides(simplifier, &poly)?;
    for (prime, exponent) in negative {
        let positive = surplus.entry(prime).or_default();
        *positive = positive.minus(&exponent);
    }
    surplus.retain(|_, exponent| !exponent.is_zero());
    if constraint.relation.is_order() && surplus.len() > 1 {
        return None;
    }
    let margin = if is_strict { -&constraint.bound } else { IBig::ZERO };
    let exponents = surplus.into_values().map(|exponent| exponent.plus_constant(margin.clone()));
    let mut parts: Vec<Term> =
        exponents.map(|poly| simplifier.algebra.compare(poly, constraint.relation)).collect();
    if parts.is_empty() {
        parts.push(simplifier.algebra.compare(Poly::constant(margin), constraint.relation));
    }
    Some(simplifier.connect(constraint.relation != Relation::Unequal, &parts))
}

/// A constraint on the exponents that follows from `constraint`.
pub fn consequence(simplifier: &mut Simplifier, constraint: &Constraint) -> Option<Constraint> {
    if !simplifier.algebra.config.roots {
        return None;
    }
    let larger_first = match constraint.relation {
        Relation::AtLeast if constraint.bound >= IBig::ZERO => (*constraint.form).clone(),
        Relation::AtMost if constraint.bound <= IBig::ZERO => constraint.form.negated(),
        _ => return None,
    };
    let [larger, smaller] = sides(simplifier, &larger_first)?;
    let floor_log = |prime: u64| IBig::from(number::bits(&IBig::from(prime).pow(PRECISION)) - 1);
    let mut slack = Poly::default();
    for (&prime, exponent) in &larger {
        slack = slack.plus_times(&(floor_log(prime) + u8::from(prime != 2)), exponent);
    }
    for (&prime, exponent) in &smaller {
        slack = slack.plus_times(&-floor_log(prime), exponent);
    }
    Constraint::new(slack, Relation::AtLeast).ok()
}

/// The positive term of `poly` and the negative one, if those are all.
fn sides(simplifier: &mut Simplifier, poly: &Poly) -> Option<[Side; 2]> {
    let [first, second] = poly.all_terms().collect::<Vec<_>>()[..] else { return None };
    let ordered = if *first.1 > IBig::ZERO { [first, second] } else { [second, first] };
    if *ordered[0].1 < IBig::ZERO || *ordered[1].1 > IBig::ZERO {
        return None;
    }
    let mut sides = [Side::new(), Side::new()];
    for (side, (monomial, coefficient)) in sides.iter_mut().zip(ordered) {
        let mut powers = vec![(coefficient.unsigned_abs().into(), Poly::constant(1))];
        for &leaf in monomial {
            let (base, exponent) = simplifier.algebra.operands(leaf, Op::Exp)?;
            powers.push((base.as_constant()?.clone(), simplifier.magnitude(&exponent)));
        }
        for (base, exponent) in powers {
            for (prime, multiplicity) in try_factorise(&base)? {
                let total = side.entry(prime).or_default();
                *total = total.plus_times(&multiplicity.into(), &exponent);
            }
        }
    }
    Some(sides)
}
