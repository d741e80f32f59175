//! Refutes a disequality whose sides have one normal form, or that then is one of the equations.
//!
//! [`Simplifier::normalised_together`] keeps the value of each polynomial, and writes equal
//! products of powers alike in all of them: in the facts, and in the dividends that those have.
//!
//! If (r·x^(2·q + 1)) mod m = y·y: (r·x·(x·x)^q) mod m ≠ y·y ⟹ false

use crate::algebra::{Algebra, Constraint, Facts, Poly, Relation, powers_within};
use crate::presolve::goal::Goal;
use crate::simplify::Simplifier;
use crate::term::{Op, Term};

pub fn consequences(algebra: &mut Algebra, goal: &mut Goal) -> Vec<Term> {
    let has_powers = |fact: &Constraint| fact.form.has_powers(algebra.terms);
    let mut facts: Vec<Constraint> =
        goal.facts.constraints().filter(|fact| !fact.relation.is_order()).collect();
    facts.retain(has_powers);
    let leaves = || Vec::from_iter(facts.iter().flat_map(|fact| fact.form.leaves()));
    let is_refuted = facts.iter().any(|fact| fact.relation == Relation::Unequal)
        && powers_within(algebra.terms, &leaves()).0.len() > 1
        && clash(&mut goal.simplifier(algebra), &facts) == Some(true);
    Vec::from_iter(is_refuted.then_some(Term::FALSE))
}

fn clash(simplifier: &mut Simplifier, facts: &[Constraint]) -> Option<bool> {
    let algebra = &*simplifier.algebra;
    let mut divisions = Vec::from_iter(facts.iter().flat_map(|fact| fact.form.leaves()));
    divisions.retain(|&leaf| matches!(algebra.terms.op(leaf), Op::Div | Op::Mod));
    let operand = |leaf: Term, index: usize| algebra.poly(algebra.terms.args(leaf)[index]);
    let divisors = Vec::from_iter(divisions.iter().map(|&leaf| operand(leaf, 1)));
    let mut polys = Vec::from_iter(divisions.iter().map(|&leaf| (*operand(leaf, 0)).clone()));
    polys.extend(facts.iter().map(Constraint::difference));

    let mut dividends = simplifier.normalised_together(&Vec::from_iter(&polys), false)?;
    let mut differences = dividends.split_off(divisions.len());
    for ((leaf, dividend), divisor) in divisions.into_iter().zip(dividends).zip(divisors) {
        let equal = simplifier.division(simplifier.algebra.terms.op(leaf), &dividend, &divisor);
        for poly in differences.iter_mut().filter(|poly| poly.as_constant().is_none()) {
            *poly = poly.with_fraction(leaf, &equal, &Poly::constant(1))?;
        }
    }
    let mut normal = Facts::default();
    let fits = |(poly, fact): (Poly, &Constraint)| {
        Constraint::new(poly, fact.relation).map_or_else(|holds| holds, |it| normal.add(it).is_ok())
    };
    Some(!differences.into_iter().zip(facts).all(fits))
}
