//! Replaces a quotient or remainder by what an equation makes it, wherever linear reasoning cannot reach it:
//! in products, and in the operands of other terms.
//!
//! The term is the newest of its equation, so the equation stays as it is, and no two take turns.
//!
//! If x mod m = y·y: z·(x mod m) ≥ 1 ⟺ z·y·y ≥ 1

use crate::algebra::{Constraint, Poly};
use crate::simplify::Simplifier;
use crate::term::{Op, Term};

pub fn rewrite(simplifier: &mut Simplifier, constraint: &Constraint) -> Option<Term> {
    let (facts, algebra) = (simplifier.facts, &mut *simplifier.algebra);
    facts.equations().filter(|(form, _)| form.len() > 1).find_map(|(form, value)| {
        let is_division = |&leaf: &Term| matches!(algebra.terms.op(leaf), Op::Div | Op::Mod);
        let newest = form.leaves().max().filter(is_division)?;
        let sign = form.coefficient(&[newest]).filter(|c| c.is_unit())?;
        let hides = |monomial: &[Term]| {
            monomial != [newest]
                && monomial.iter().any(|&leaf| algebra.terms.contains(leaf, newest))
        };
        let is_hidden_in = |poly: &Poly| poly.terms().iter().any(|term| hides(&term.0));
        if !is_hidden_in(&constraint.form) || is_hidden_in(form) {
            return None;
        }
        let equal = algebra.term(&form.solved_for(newest, sign, value).scaled(sign));
        let literal = algebra.literal(constraint);
        Some(algebra.replaced(literal, newest, equal))
    })
}
