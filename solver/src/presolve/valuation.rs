//! Refutes an equation by the factors that its powers bring.
//!
//! An equation still holds when a power that all its terms share is divided out, and then also
//! modulo every prime of a base. If the simplifier finds a remainder there, it has no solution.

use crate::algebra::{Constraint, Poly, Relation, Simplifier};
use crate::primes::try_factorise;
use crate::term::{Features, Op, Term};
use dashu_base::Abs;
use std::collections::BTreeSet;

/// `false`, if the facts leave `constraint` no solution for that reason.
pub fn refutation(simplifier: &mut Simplifier, constraint: &Constraint) -> Option<Term> {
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
    let within =
        terms.subterms(&poly.leaves().collect::<Vec<_>>(), |term| terms.has(term, Features::EXP));
    let powers = within.iter().filter(|&&term| terms.op(term) == Op::Exp);
    let factors =
        powers.filter_map(|&power| try_factorise(&terms.as_int(terms.args(power)[0])?.abs()));
    let primes: BTreeSet<u64> = factors.flatten().map(|(prime, _)| prime).collect();
    simplifier.algebra.spend(within.len());
    let leaves_remainder = |prime| {
        let remainder = simplifier.division(Op::Mod, &poly, &Poly::constant(prime));
        remainder.as_constant().is_some_and(|remainder| !remainder.is_zero())
    };
    primes.into_iter().any(leaves_remainder).then_some(Term::FALSE)
}
