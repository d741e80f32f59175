//! A multiple of a positive power p that is not 0 is at least p away from 0.
//!
//! With s ≤ k: 2^s·q < 2^k ⟹ 2^s·q + 2^s ≤ 2^k

use crate::algebra::{Atom, Constraint, Poly, Relation};
use crate::simplify::Simplifier;
use crate::term::Op;

/// A longer sum has many such powers, and each consequence is as long again.
const MAX_SUMMANDS: usize = 4;

pub fn consequences(simplifier: &mut Simplifier, fact: &Constraint) -> Option<Vec<Atom>> {
    // Between powers alone, their order says as much.
    let is_short = (2..=MAX_SUMMANDS).contains(&fact.form.len());
    if !fact.is_strict_sign() || fact.form.degree() < 2 || !is_short {
        return None;
    }
    let is_positive = fact.relation == Relation::AtLeast;
    let positive = if is_positive { (*fact.form).clone() } else { fact.form.negated() };
    let rounded = |leaf| {
        let power = (simplifier.algebra.terms.op(leaf) == Op::Exp).then(|| Poly::leaf(leaf))?;
        let divides = simplifier.range(&power).is_positive()
            && simplifier.long_division(&positive, &power).1.is_zero();
        let excess = divides.then(|| positive.minus(&power))?;
        Some(Atom::Formula(simplifier.algebra.compare(excess, Relation::AtLeast)))
    };
    Some(fact.form.leaves_in_products().filter_map(rounded).collect())
}
