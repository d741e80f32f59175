//! Removes from a large goal the variables that occur only in linear bounds.

use super::goal::{Definition, Goal};
use crate::algebra::{Algebra, Conflict, Poly};
use crate::linear::projection::{Projection, is_plain, project, witness};
use std::rc::Rc;

/// Below this many facts the dives are quick anyway, and do better on the variables as they are.
const MIN_FACTS: usize = 128;

/// The goal without the variables that occur only in plain bounds, as far as they can go.
pub fn reduced(algebra: &mut Algebra, goal: &Goal) -> Result<Option<Goal>, Conflict> {
    if !algebra.config.projection || goal.facts.len() < MIN_FACTS {
        return Ok(None);
    }
    let (plain, kept): (Vec<_>, _) = (goal.facts.constraints())
        .partition(|fact| fact.relation.is_order() && is_plain(algebra.terms, &fact.form));
    let rows = plain.iter().map(|fact| ((*fact.form).clone(), fact.range())).collect();
    let mut facts = goal.facts.with_only(kept)?;
    let mut others = [facts.leaves(), goal.clauses.clone()].concat();
    others.extend(facts.truths().map(|(atom, _)| atom));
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
