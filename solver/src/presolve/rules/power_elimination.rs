//! Eliminates a power between two inequalities, where linear reasoning cannot: one has it in products.
//!
//! If a·p + r ≥ 0 and s - g·p ≥ 0, for a numeral a > 0 and g ≥ 0, then g·r + a·s ≥ 0. The same holds
//! with -p for p. That is how an induction hypothesis meets its step.

use crate::algebra::{Atom, Constraint, Poly, Relation};
use crate::simplify::Simplifier;
use crate::term::{Op, Term};

pub fn consequences(simplifier: &mut Simplifier, fact: &Constraint) -> Vec<Atom> {
    let terms = &*simplifier.algebra.terms;
    let products = fact.form.terms().iter().filter(|(monomial, _)| monomial.len() > 1);
    let mut powers: Vec<Term> = products.flat_map(|(monomial, _)| monomial).copied().collect();
    powers.retain(|&leaf| terms.op(leaf) == Op::Exp);
    powers.sort_unstable();
    powers.dedup();
    let Some(own) = natural(fact).filter(|_| !powers.is_empty()) else { return Vec::new() };
    let mut found = Vec::new();
    for other in simplifier.facts.constraints().filter(|other| other.form.len() > 1) {
        let Some(other) = natural(&other) else { continue };
        found.extend(powers.iter().filter_map(|&power| resolvent(simplifier, &own, &other, power)));
    }
    found
}

fn natural(constraint: &Constraint) -> Option<Poly> {
    match constraint.relation {
        Relation::AtLeast => Some(constraint.difference()),
        Relation::AtMost => Some(constraint.difference().negated()),
        _ => None,
    }
}

fn resolvent(simplifier: &mut Simplifier, own: &Poly, other: &Poly, power: Term) -> Option<Atom> {
    let scale = other.coefficient(&[power])?;
    (other.leaves().filter(|&leaf| leaf == power).count() == 1).then_some(())?;
    let factor = simplifier.long_division(own, &Poly::leaf(power)).0.scaled(&-scale.signum());
    simplifier.range(&factor).is_natural().then_some(())?;
    let combined = other.times(&factor)?.plus_times(&scale.abs(), own);
    if combined.has_powers(simplifier.algebra.terms) {
        return Some(simplifier.atom(combined, Relation::AtLeast));
    }
    Some(Atom::Formula(simplifier.algebra.compare(combined, Relation::AtLeast)))
}
