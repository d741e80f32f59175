//! Solves a comparison of a quotient by a power with a numeral, as [`growth`] does a sum.
//!
//! For d > 0, p div d ≥ k holds just if p ≥ k·d.
//!
//! 3^n div 2^n ≥ 5 ⟺ n ≥ 4

use super::growth;
use crate::algebra::{Constraint, Relation};
use crate::number::Int;
use crate::simplify::Simplifier;
use crate::term::{Op, Term};

pub fn solve(simplifier: &mut Simplifier, constraint: &Constraint) -> Option<Term> {
    let (dividend, divisor) = simplifier.algebra.operands(constraint.form.as_leaf()?, Op::Div)?;
    if !dividend.has_powers(simplifier.algebra.terms)
        || !divisor.has_powers(simplifier.algebra.terms)
        || !simplifier.range(&divisor).is_positive()
    {
        return None;
    }
    let mut reaches = |bound: &Int| {
        Constraint::new(dividend.plus_times(&-bound, &divisor), Relation::AtLeast)
            .map_or_else(|holds| Some(holds.into()), |sum| growth::solve(simplifier, &sum))
    };
    let Constraint { relation, bound, .. } = constraint;
    let low = if *relation == Relation::AtMost { Term::TRUE } else { reaches(bound)? };
    let above = if *relation == Relation::AtLeast { Term::FALSE } else { reaches(&(bound + 1))? };
    let terms = &mut *simplifier.algebra.terms;
    let high = terms.not(above);
    let within = terms.and(&[low, high]);
    Some(if *relation == Relation::Unequal { terms.not(within) } else { within })
}
