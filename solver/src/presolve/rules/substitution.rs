//! Uses an equation c·x = p inside products, where linear reasoning cannot reach x.
//!
//! A constraint of degree k in x is multiplied by c^k > 0, which keeps its meaning, and c·x becomes
//! p. The equation stays. x is the newest variable that stands alone in it, so that no two
//! variables take turns.

use crate::algebra::{Constraint, Poly};
use crate::number::Int;
use crate::simplify::Simplifier;
use crate::term::Term;

pub fn rewrite(simplifier: &mut Simplifier, constraint: &Constraint) -> Option<Term> {
    let terms = &*simplifier.algebra.terms;
    let products = constraint.form.terms().iter().filter(|(monomial, _)| monomial.len() > 1);
    let mut in_products: Vec<Term> = products.flat_map(|(monomial, _)| monomial).copied().collect();
    in_products.retain(|&leaf| terms.is_var(leaf));
    if in_products.is_empty() {
        return None;
    }
    let rewritten = simplifier.facts.domains().find_map(|(form, domain)| {
        let value = domain.range.as_point()?;
        let (variable, coefficient) = (form.terms().iter().rev())
            .find_map(|(monomial, c)| Some((form.lone_variable(terms, monomial)?, c)))
            .filter(|(variable, _)| in_products.contains(variable))?;
        let numerator = form.solved_for(variable, coefficient, value).scaled(&coefficient.signum());
        let denominator: Int = coefficient * coefficient.signum();
        constraint.difference().with_fraction(variable, &numerator, &Poly::constant(denominator))
    });
    Some(simplifier.algebra.compare(rewritten?, constraint.relation))
}
