//! What follows for a divisor d of c·b^n, where c is not 0.
//!
//! - If d has no prime of b, then it divides c, by Euclid's lemma.
//! - Whatever divides d divides c·b^n.
//! - If b is a prime and c is 1, then |d| is a power of b. So it lies between no two neighbouring ones.
//!
//! x·y = 3·2^n ⟹ x is even, or -3 ≤ x ≤ 3

use crate::algebra::{Atom, Constraint, Poly, Range, Relation, degrees};
use crate::number::Int;
use crate::simplify::Simplifier;
use crate::term::{Op, Term};

pub fn consequences(simplifier: &mut Simplifier, fact: &Constraint) -> Option<Vec<Atom>> {
    if fact.relation != Relation::Equal || !fact.form.has_powers(simplifier.algebra.terms) {
        return None;
    }
    let mut pairs = Vec::new();
    let difference = fact.difference();
    for (monomial, coefficient) in difference.terms() {
        let multiple = Poly::monomial(monomial, coefficient.clone());
        let product = difference.minus(&multiple);
        let candidates = product.terms().last().filter(|term| term.0.len() > 1);
        for (leaf, _) in candidates.into_iter().flat_map(|term| degrees(&term.0)) {
            let factors = product.divided_by(leaf).map(|rest| [Poly::leaf(leaf), rest]);
            pairs.extend(factors.into_iter().flatten().map(|factor| (factor, multiple.clone())));
        }
    }
    if let Some(leaf) = difference.as_leaf()
        && let Some((multiple, divisor)) = simplifier.algebra.operands(leaf, Op::Mod)
        && simplifier.is_nonzero(&divisor)
    {
        pairs.push(((*divisor).clone(), (*multiple).clone()));
    }
    let found = pairs.iter().filter_map(|(divisor, multiple)| about(simplifier, divisor, multiple));
    Some(found.flatten().map(Atom::Formula).collect())
}

fn about(simplifier: &mut Simplifier, divisor: &Poly, multiple: &Poly) -> Option<Vec<Term>> {
    let ([(powers, coefficient)], true) = (multiple.terms(), multiple.constant.is_zero()) else {
        return None;
    };
    let mut base = Int::ONE;
    for &power in powers {
        base *= simplifier.algebra.operands(power, Op::Exp)?.0.as_constant()?;
    }
    if divisor.has_powers(simplifier.algebra.terms) {
        return None;
    }
    let mut cases = simplifier.shared_primes(divisor, &base)?;
    let is_prime_power = coefficient.is_unit() && cases.len() == 1;
    cases.push(simplifier.algebra.membership(divisor, &Range::within(Some(coefficient.abs()))));
    let mut found = vec![simplifier.algebra.terms.or(&cases)];
    for leaf in simplifier.facts.leaves() {
        found.extend(by_transitivity(simplifier, divisor, multiple, leaf));
        if is_prime_power && !powers.contains(&leaf) {
            found.extend(outside_gap(simplifier, divisor, &base, leaf));
        }
    }
    Some(found.into_iter().map(|formula| simplifier.formula(formula, true)).collect())
}

fn by_transitivity(
    simplifier: &mut Simplifier,
    divisor: &Poly,
    multiple: &Poly,
    remainder: Term,
) -> Option<Term> {
    let (dividend, modulus) = simplifier.algebra.operands(remainder, Op::Mod)?;
    let is_factor =
        *dividend == *divisor && simplifier.leaf_range(remainder).is_at_most(&Int::ZERO);
    (is_factor && simplifier.is_nonzero(&modulus))
        .then(|| simplifier.divisibility(&modulus, multiple))
}

/// `base` is a power of one prime. So must the base of `power` be, of the same.
fn outside_gap(
    simplifier: &mut Simplifier,
    divisor: &Poly,
    base: &Int,
    power: Term,
) -> Option<Term> {
    let algebra = &mut *simplifier.algebra;
    let prime = algebra.factoriser.least_root(&base.abs())?.0;
    let own = algebra.operands(power, Op::Exp)?.0;
    if algebra.factoriser.least_root(own.as_constant()?)?.0 != prime {
        return None;
    }
    let size = simplifier.magnitude(divisor);
    let below = simplifier.algebra.compare(size.minus(&Poly::leaf(power)), Relation::AtMost);
    let above = simplifier
        .algebra
        .compare(size.plus_times(&-Int::from(prime), &Poly::leaf(power)), Relation::AtLeast);
    Some(simplifier.algebra.terms.or(&[below, above]))
}
