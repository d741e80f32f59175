//! Uses an equation c·x = p inside products, where linear reasoning cannot reach x.
//!
//! A constraint of degree k in x is multiplied by c^k > 0, which keeps its meaning, and c·x becomes
//! p. The equation stays. x is the newest variable that stands alone in it, so that no two
//! variables take turns.
//!
//! If 2·x = 3·y: x·z ≥ 1 ⟺ 3·y·z ≥ 2

use crate::algebra::{Constraint, Poly};
use crate::simplify::Simplifier;
use crate::term::Term;

pub fn rewrite(simplifier: &mut Simplifier, constraint: &Constraint) -> Option<Term> {
    let terms = &*simplifier.algebra.terms;
    let in_products =
        Vec::from_iter(constraint.form.leaves_in_products().filter(|&leaf| terms.is_var(leaf)));
    if in_products.is_empty() {
        return None;
    }
    let rewritten = simplifier.facts.equations().find_map(|(form, value)| {
        let (variable, coefficient) = (form.terms().iter().rev())
            .find_map(|(monomial, c)| Some((form.lone_variable(terms, monomial)?, c)))
            .filter(|(variable, _)| in_products.contains(variable))?;
        let numerator = form.solved_for(variable, coefficient, value).scaled(&coefficient.signum());
        constraint.difference().with_fraction(
            variable,
            &numerator,
            &Poly::constant(coefficient.abs()),
        )
    });
    Some(simplifier.algebra.compare(rewritten?, constraint.relation))
}
