//! Eliminates a power between two inequalities, where linear reasoning cannot: one has it in products.
//!
//! If a·p + r ≥ 0 and s - g·p ≥ 0, for a numeral a > 0 and g ≥ 0, then g·r + a·s ≥ 0. The same holds
//! with -p for p. That is how an induction hypothesis meets its step.
//!
//! If 2^n ≥ y and x ≥ 0: x·2^n ≤ z ⟹ x·y ≤ z

use crate::algebra::{Atom, Constraint, Poly, Relation};
use crate::simplify::Simplifier;
use crate::term::{Op, Term};
use std::collections::BTreeSet;

pub fn consequences(simplifier: &mut Simplifier, fact: &Constraint) -> Option<Vec<Atom>> {
    let terms = &*simplifier.algebra.terms;
    let powers = fact.form.leaves_in_products().filter(|&leaf| terms.op(leaf) == Op::Exp);
    let powers = Some(BTreeSet::from_iter(powers)).filter(|powers| !powers.is_empty())?;
    let own = fact.slack()?;
    let mut found = Vec::new();
    for other in simplifier.facts.constraints().filter(|other| other.form.len() > 1) {
        let Some(other) = other.slack() else { continue };
        found.extend(powers.iter().filter_map(|&power| resolvent(simplifier, &own, &other, power)));
    }
    Some(found)
}

fn resolvent(simplifier: &mut Simplifier, own: &Poly, other: &Poly, power: Term) -> Option<Atom> {
    let scale = other.coefficient(&[power])?;
    if other.leaves().filter(|&leaf| leaf == power).count() > 1 {
        return None;
    }
    let factor = simplifier.long_division(own, &Poly::leaf(power)).0.scaled(&-scale.signum());
    if !simplifier.range(&factor).is_natural() {
        return None;
    }
    let combined = other.times(&factor)?.plus_times(&scale.abs(), own);
    if combined.has_powers(simplifier.algebra.terms) {
        return Some(simplifier.atom(combined, Relation::AtLeast));
    }
    Some(Atom::Formula(simplifier.algebra.compare(combined, Relation::AtLeast)))
}
