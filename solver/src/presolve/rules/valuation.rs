//! Refutes an equation by the factors that its powers bring.
//!
//! An equation still holds when a power that all its terms share is divided out, and then also
//! modulo every prime of a base. If the simplifier finds a remainder there, it has no solution.
//!
//! If n ≥ 1: 2^n = 2·x + 1 ⟹ false

use crate::algebra::{Atom, Constraint, Poly, Relation, powers_within};
use crate::simplify::Simplifier;
use crate::term::{Op, Term};
use std::collections::BTreeSet;

pub fn consequences(simplifier: &mut Simplifier, constraint: &Constraint) -> Option<Vec<Atom>> {
    if constraint.relation != Relation::Equal
        || !constraint.form.has_powers(simplifier.algebra.terms)
    {
        return None;
    }
    let mut poly = constraint.difference();
    if let Some((_, [quotient])) = simplifier.common_power([&poly]) {
        poly = quotient;
    }
    let terms = &*simplifier.algebra.terms;
    let bases = powers_within(terms, &Vec::from_iter(poly.leaves())).0;
    let bases = bases.into_iter().filter_map(|base| terms.as_int(base));
    let mut primes = BTreeSet::new();
    for factors in bases.filter_map(|base| simplifier.algebra.factoriser.factors(&base.abs())) {
        primes.extend(factors.iter().map(|&(prime, _)| prime));
    }
    let leaves_remainder = |prime| {
        let remainder = simplifier.division(Op::Mod, &poly, &Poly::constant(prime));
        simplifier.range(&remainder).is_positive()
    };
    primes.into_iter().any(leaves_remainder).then(|| vec![Atom::Formula(Term::FALSE)])
}
