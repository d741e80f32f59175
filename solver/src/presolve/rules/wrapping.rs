//! Reads an equation modulo a power: the divisor of one of its remainders, which then drops out, or
//! one that divides several of its terms.
//!
//! An equation holds modulo every number but 0. If it is linear, comparisons say all that this could.
//!
//! (x·y) mod 2^n = z·z ⟹ 2^n divides x·y - z·z

use crate::algebra::{Atom, Constraint, Poly, Relation};
use crate::simplify::Simplifier;
use crate::term::{Op, Term};

pub fn consequences(simplifier: &mut Simplifier, fact: &Constraint) -> Option<Vec<Atom>> {
    if fact.relation != Relation::Equal || (fact.form.len() == 1 && fact.bound.is_zero()) {
        return None;
    }
    let congruence = |leaf| {
        let modulus = modulus(simplifier, &fact.form, leaf).filter(|m| simplifier.is_nonzero(m))?;
        let multiple = simplifier.congruent(&fact.difference(), &modulus);
        Some(Atom::Formula(simplifier.divisibility(&modulus, &multiple)))
    };
    Some(fact.form.leaves().filter_map(congruence).collect())
}

fn modulus(simplifier: &mut Simplifier, form: &Poly, leaf: Term) -> Option<Poly> {
    if let Some((dividend, modulus)) = simplifier.algebra.operands(leaf, Op::Mod) {
        let is_worth_it = dividend.degree() > 1 && modulus.has_powers(simplifier.algebra.terms);
        return is_worth_it.then(|| (*modulus).clone());
    }
    if simplifier.algebra.terms.op(leaf) != Op::Exp || form.degree() <= 1 {
        return None;
    }
    let rest = simplifier.long_division(form, &Poly::leaf(leaf)).1;
    (rest.len() + 2 <= form.len()).then(|| Poly::leaf(leaf))
}
