//! What follows when the arithmetic of some formulas is not refuted: more instances, or Z3
//! completes a model of it to one of the other theories and the axioms.

use super::context::{Context, Turns};
use super::plain::Plain;
use crate::check::Verdict;
use crate::combine;
use crate::congruence::{self, Classes};
use crate::limits::Reason;
use crate::quantifiers::{Instances, Kind};
use crate::term::{Model, Term};

/// While there are instances to add, a model is first tried in a turn of this length.
const FIRST_EFFORT: u64 = 200_000;
/// Where there are none, Z3 gets at least this.
const LEAST_EFFORT: u64 = 100_000;

pub struct Found<'f> {
    /// They imply the ground part of the problem.
    pub formulas: &'f [Term],
    pub classes: &'f mut Classes,
    /// Of their unknowns.
    pub model: Option<Model>,
}

#[derive(Default)]
pub struct Completion {
    /// The effort of the check at which Z3 may be asked again, though there are instances.
    due: u64,
    has_more: bool,
}

impl Completion {
    /// A model of the problem, or nothing if there is reason to search again.
    pub fn after<'a>(
        &mut self,
        context: &mut Context<'a>,
        instances: &mut Instances,
        Found { formulas, classes, model }: Found,
        effort: u64,
    ) -> Result<Option<Model>, Reason> {
        let terms = &mut *context.terms;
        self.has_more = instances.add_cheapest(terms, classes, |_, _| true);
        let is_due = !self.has_more || context.effort() >= self.due.max(FIRST_EFFORT);
        if let Some(model) = model.filter(|_| is_due) {
            self.due = 2 * context.effort();
            let terms = &mut *context.terms;
            let clashes = congruence::clashes(terms, &mut instances.unknowns, classes, &model);
            clashes.into_iter().for_each(|it| self.has_more |= instances.add(terms, it, 1));
            let effort =
                if self.has_more { self.due / 16 } else { effort.min(self.due).max(LEAST_EFFORT) };
            match completed(context, instances, formulas, model, effort) {
                Err(reason) if !reason.is_limit() => {}
                Ok(None) => self.has_more = true,
                found => return found,
            }
        }
        self.moves_on(Reason::Incomplete("a model could not be completed".into())).map(|()| None)
    }

    pub fn moves_on(&self, why: Reason) -> Result<(), Reason> {
        if self.has_more { Ok(()) } else { Err(why) }
    }
}

/// Nothing if `effort` was too little.
fn completed(
    context: &mut Context,
    instances: &mut Instances,
    formulas: &[Term],
    model: Model,
    effort: u64,
) -> Result<Option<Model>, Reason> {
    let problem = &instances.problem;
    let axioms = Vec::from_iter(problem.universals.iter().filter(|it| it.kind == Kind::Assertion));
    if axioms.is_empty() && context.evaluate(&problem.ground, &model) == Ok(true) {
        return Ok(Some(model));
    }
    let pinned = combine::pinned(context.terms, &mut instances.unknowns, formulas, &model);
    let mut formulas = pinned.ok_or(Reason::NumberTooLarge)?;
    formulas.extend(axioms.into_iter().map(|axiom| axiom.formula(context.terms)));
    match Plain::narrowed(formulas).turn(context, effort)? {
        Some(Verdict::Sat(model)) => Ok(Some(model)),
        _ => Ok(None),
    }
}
