//! Cancels powers by the normal form of [`Simplifier::normalised`], which keeps a polynomial's
//! value.
//!
//! 2^(n + 1) - 2^n ≤ x ⟺ 2^n ≤ x

use crate::algebra::{Constraint, Monomial, Poly};
use crate::simplify::Simplifier;
use crate::term::{Op, Set, Term, Terms};

pub fn rewrite(simplifier: &mut Simplifier, constraint: &Constraint) -> Option<Term> {
    let before = kinds_of_powers(simplifier.algebra.terms, &constraint.form);
    if before <= 1 {
        return None;
    }
    let normal = simplifier.normalised(&constraint.difference())?;
    (kinds_of_powers(simplifier.algebra.terms, &normal) < before)
        .then(|| simplifier.algebra.compare(normal, constraint.relation))
}

/// How many different products of powers the monomials have.
fn kinds_of_powers(terms: &Terms, poly: &Poly) -> usize {
    let is_power = |leaf: &Term| terms.op(*leaf) == Op::Exp;
    let powers =
        |monomial: &Monomial| monomial.iter().copied().filter(is_power).collect::<Monomial>();
    let kinds = poly.terms().iter().map(|(monomial, _)| powers(monomial));
    kinds.filter(|kind| !kind.is_empty()).collect::<Set<_>>().len()
}
