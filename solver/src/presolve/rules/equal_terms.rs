//! Replaces a quotient or remainder by what an equation makes it, wherever linear reasoning cannot reach it:
//! in products, and in the operands of other terms.
//!
//! The term is the newest of its equation, so the equation stays as it is, and no two take turns.

use crate::algebra::{Constraint, Poly};
use crate::simplify::Simplifier;
use crate::term::{Map, Op, Term};

pub fn rewrite(simplifier: &mut Simplifier, constraint: &Constraint) -> Option<Term> {
    let (facts, algebra) = (simplifier.facts, &mut *simplifier.algebra);
    facts.domains().find_map(|(form, domain)| {
        let value = domain.range.as_point().filter(|_| form.len() > 1)?;
        let newest = form
            .leaves()
            .max()
            .filter(|&leaf| matches!(algebra.terms.op(leaf), Op::Div | Op::Mod))?;
        let sign = form.coefficient(&[newest]).filter(|c| c.is_unit())?;
        let hides = |monomial: &[Term]| {
            monomial != [newest]
                && monomial.iter().any(|&leaf| algebra.terms.contains(leaf, newest))
        };
        let is_hidden_in = |poly: &Poly| poly.terms().iter().any(|term| hides(&term.0));
        (is_hidden_in(&constraint.form) && !is_hidden_in(form)).then_some(())?;
        let equal = algebra.term(&form.solved_for(newest, sign, value).scaled(sign));
        let literal = algebra.literal(constraint);
        Some(algebra.terms.rebuild(
            literal,
            &mut Map::from_iter([(newest, equal)]),
            &mut |_, term| term,
        ))
    })
}
