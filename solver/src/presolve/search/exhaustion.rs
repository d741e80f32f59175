//! Evaluates a goal at every point, if its variables have so few that the work allows it.

use super::Found;
use crate::algebra::Algebra;
use crate::limits::meter;
use crate::number::Int;
use crate::presolve::{Goal, Journal};
use crate::term::{Evaluator, Features, Model, Term, Value};

const WORK_PER_TERM: usize = 6;
/// Larger powers are only needed modulo a number, or their size decides.
const MAX_BITS: usize = 1 << 10;

pub fn decide(algebra: &mut Algebra, journal: Journal, goal: &Goal) -> Option<Found> {
    if !algebra.config.dive {
        return None;
    }
    let roots = [goal.facts.leaves(), goal.clauses.clone()].concat();
    let axes = algebra.terms.variables(&roots).into_iter().map(|variable| axis(goal, variable));
    let axes: Vec<Axis> = axes.collect::<Option<_>>()?;
    let formulas = goal.formulas(algebra);
    let terms = &*algebra.terms;
    let is_closed = terms.variables(&formulas).len() == axes.len()
        && !terms.any_has(&formulas, Features::FOREIGN);
    let work = WORK_PER_TERM * terms.subterms(&formulas, |_| true).len();
    let points = axes.iter().try_fold(1u64, |points, axis| points.checked_mul(axis.count))?;
    if !is_closed || points.checked_mul(work as u64)? > algebra.work_left() {
        return None;
    }
    let mut model = Model::default();
    for mut point in 0..points {
        meter::charge(work);
        for Axis { variable, low, count } in &axes {
            model.constants.insert(terms.as_var(*variable)?, Value::Int(low + point % count));
            point /= count;
        }
        let mut evaluator = Evaluator::new(terms, &model).up_to_bits(MAX_BITS);
        if evaluator.all(&formulas).ok()? {
            return Some(Found::model(algebra, &mut goal.clone(), model));
        }
        // Another value for a division by zero might make this point a model.
        if !evaluator.open_cases.is_empty() {
            return None;
        }
    }
    journal.audit(algebra.terms, goal, "exhaustion", |_| Term::FALSE);
    Some(Found::Refuted)
}

/// The values of one variable.
struct Axis {
    variable: Term,
    low: Int,
    count: u64,
}

fn axis(goal: &Goal, variable: Term) -> Option<Axis> {
    let range = goal.facts.leaf_range(variable);
    Some(Axis { variable, count: (range.width()? + 1u8).try_into().ok()?, low: range.low? })
}
