//! Reads an equation modulo a power: the divisor of one of its remainders, which then drops out, or
//! one that divides several of its terms.
//!
//! An equation holds modulo every number but 0. If it is linear, comparisons say all that this could.

use crate::algebra::{Atom, Constraint, Poly, Relation};
use crate::simplify::Simplifier;
use crate::term::{Op, Term};

pub fn consequences(simplifier: &mut Simplifier, fact: &Constraint) -> Vec<Atom> {
    if fact.relation != Relation::Equal || (fact.form.len() == 1 && fact.bound.is_zero()) {
        return Vec::new();
    }
    let congruence = |leaf| {
        let modulus = modulus(simplifier, &fact.form, leaf)?;
        simplifier.is_nonzero(&modulus).then_some(())?;
        let multiple = simplifier.congruent(&fact.difference(), &modulus);
        Some(Atom::Formula(simplifier.divisibility(&modulus, &multiple)))
    };
    fact.form.leaves().filter_map(congruence).collect()
}

fn modulus(simplifier: &mut Simplifier, form: &Poly, leaf: Term) -> Option<Poly> {
    if let Some((dividend, modulus)) = simplifier.algebra.operands(leaf, Op::Mod) {
        let is_worth_it = dividend.degree() > 1 && modulus.has_powers(simplifier.algebra.terms);
        return is_worth_it.then(|| (*modulus).clone());
    }
    (simplifier.algebra.terms.op(leaf) == Op::Exp && form.degree() > 1).then_some(())?;
    let rest = simplifier.long_division(form, &Poly::leaf(leaf)).1;
    (rest.len() + 2 <= form.len()).then(|| Poly::leaf(leaf))
}
