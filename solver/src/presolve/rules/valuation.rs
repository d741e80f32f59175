//! Refutes an equation by the factors that its powers bring.
//!
//! An equation still holds when a power that all its terms share is divided out, and then also
//! modulo every prime of a base. If the simplifier finds a remainder there, it has no solution.

use crate::algebra::{Atom, Constraint, Poly, Relation};
use crate::simplify::Simplifier;
use crate::term::{Features, Op, Term};
use std::collections::BTreeSet;

pub fn consequences(simplifier: &mut Simplifier, constraint: &Constraint) -> Vec<Atom> {
    if constraint.relation != Relation::Equal
        || !constraint.form.has_powers(simplifier.algebra.terms)
    {
        return Vec::new();
    }
    let mut poly = constraint.difference();
    if let Some((_, [quotient])) = simplifier.common_power([&poly]) {
        poly = quotient;
    }
    let terms = &*simplifier.algebra.terms;
    let within =
        terms.subterms(&poly.leaves().collect::<Vec<_>>(), |term| terms.has(term, Features::EXP));
    let powers = within.iter().filter(|&&term| terms.op(term) == Op::Exp);
    let bases = powers.filter_map(|&power| terms.as_int(terms.args(power)[0]));
    let mut primes = BTreeSet::new();
    for factors in bases.filter_map(|base| simplifier.algebra.factoriser.factors(&base.abs())) {
        primes.extend(factors.iter().map(|&(prime, _)| prime));
    }
    let leaves_remainder = |prime| {
        let remainder = simplifier.division(Op::Mod, &poly, &Poly::constant(prime));
        simplifier.range(&remainder).is_positive()
    };
    Vec::from_iter(primes.into_iter().any(leaves_remainder).then_some(Atom::Formula(Term::FALSE)))
}
