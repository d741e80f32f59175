//! Eliminates the variables of large linear systems exactly, in time linear in their size.
//!
//! Let all lower bounds on x have coefficient 1, or all upper bounds. Then an integer x exists just
//! if each lower bound is at most each upper bound. A variable goes only if that adds hardly any
//! rows. Neighbours take turns, so that each variable depends on few others through few steps.

use super::elimination::System;
use super::goal::{Definition, Goal};
use super::linearised::slacks;
use super::relaxation::Rows;
use crate::algebra::{Algebra, Conflict, Facts, Poly};
use crate::number::Int;
use crate::term::{Op, Set, Term, Terms};
use std::rc::Rc;

/// Below this many facts the dives are quick anyway, and do better on the variables as they are.
const MIN_FACTS: usize = 128;

pub struct Projection {
    /// Each eliminated variable with its rows, which hold only later ones and those of the rest.
    pub steps: Vec<(Term, Rows)>,
    pub rest: Rows,
}

/// Whether `form` is a sum of multiples of variables, which elimination will not drop as too large.
pub fn is_plain(terms: &Terms, form: &Poly) -> bool {
    form.degree() == 1
        && form.coefficient_bits() <= 64
        && form.leaves().all(|leaf| terms.is_var(leaf))
}

/// The rows are plain. The variables of `kept` stay.
pub fn project(rows: Rows, kept: &Set<Term>) -> Result<Projection, Conflict> {
    let mut system = System::default();
    rows.into_iter().try_for_each(|(form, range)| system.add(form, &range))?;
    let mut steps = Vec::new();
    while let Some(column) = system.next_column() {
        if !kept.contains(&system.monomial(column)[0]) && system.is_cheap_and_exact(column) {
            let (monomial, rows) = system.eliminate(column)?;
            system.postpone_neighbours(column, &rows);
            steps.push((monomial[0], rows));
        }
    }
    Ok(Projection { steps, rest: system.into_rows() })
}

/// The goal without the variables that occur only in plain bounds, as far as they can go.
pub fn reduced(algebra: &mut Algebra, goal: &Goal) -> Result<Option<Goal>, Conflict> {
    if !algebra.config.projection || goal.facts.len() < MIN_FACTS {
        return Ok(None);
    }
    let (mut rows, mut facts, mut others) = (Rows::new(), Facts::default(), goal.clauses.clone());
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

/// The greatest lower bound of `variable`, or without any the least upper bound.
fn witness(algebra: &mut Algebra, variable: Term, rows: &Rows) -> Term {
    let mut sides = [Vec::new(), Vec::new()];
    for slack in rows.iter().flat_map(|(form, range)| slacks(form, range)) {
        let scale = slack.coefficient(&[variable]).cloned().unwrap_or_default();
        // c·x + r ≥ 0 makes -(r div c) a lower bound for c > 0, and r div -c an upper one otherwise.
        let rest = algebra.term(&slack.solved_for(variable, &scale, &Int::ZERO).negated());
        let bound = if scale.is_unit() { rest } else { algebra.terms.div(rest, scale.abs()) };
        sides[usize::from(scale < Int::ZERO)].push(bound);
    }
    let terms = &mut *algebra.terms;
    let least = |left, right| {
        let is_less = terms.make(Op::Le, &[left, right]);
        terms.ite(is_less, left, right)
    };
    let has_lower = !sides[0].is_empty();
    let bound = sides[usize::from(!has_lower)].iter().copied().reduce(least);
    let bound = bound.expect("a column has a row");
    if has_lower { terms.neg(bound) } else { bound }
}
