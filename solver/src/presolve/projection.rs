//! Removes from a large goal the variables that occur only in linear bounds.

use super::goal::{Definition, Goal};
use crate::algebra::{Algebra, Conflict, Facts, Poly};
use crate::linear::projection::{Projection, is_plain, project, witness};
use std::rc::Rc;

/// Below this many facts the dives are quick anyway, and do better on the variables as they are.
const MIN_FACTS: usize = 128;

/// The goal without the variables that occur only in plain bounds, as far as they can go.
pub fn reduced(algebra: &mut Algebra, goal: &Goal) -> Result<Option<Goal>, Conflict> {
    if !algebra.config.projection || goal.facts.len() < MIN_FACTS {
        return Ok(None);
    }
    let (mut rows, mut facts, mut others) = (Vec::new(), Facts::default(), goal.clauses.clone());
    for constraint in goal.facts.constraints() {
        if constraint.relation.is_order() && is_plain(algebra.terms, &constraint.form) {
            rows.push(((*constraint.form).clone(), constraint.range()));
        } else {
            others.extend(constraint.form.leaves());
            facts.add(constraint)?;
        }
    }
    for (atom, holds) in goal.facts.truths() {
        others.push(atom);
        facts.add_truth(atom, holds)?;
    }
    let Projection { steps, rest } =
        project(rows, &algebra.terms.variables(&others).into_iter().collect())?;
    rest.into_iter().try_for_each(|(form, range)| facts.add_bound(form, &range))?;
    let mut definitions = goal.definitions.clone();
    for (variable, rows) in steps {
        let value = witness(algebra, variable, &rows);
        definitions.push(Definition::Int(variable, Rc::new(Poly::leaf(value))));
    }
    let (clauses, in_exponents) = (goal.clauses.clone(), goal.in_exponents);
    Ok(Some(Goal { facts, clauses, definitions, in_exponents, ..Goal::default() }))
}
