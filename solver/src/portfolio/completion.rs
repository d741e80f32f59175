//! What follows when the arithmetic of some formulas is not refuted: more instances, or Z3
//! completes a model of it to one of the other theories and the axioms.

use super::context::{Context, Turns};
use super::plain::Plain;
use crate::check::{Options, Verdict};
use crate::combine;
use crate::congruence::{self, Classes};
use crate::conjecture::Conjecture;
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
    /// A model was proposed for which Z3 had not seen all axioms.
    has_ventured: bool,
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
        let is_due = context.effort() >= self.due.max(FIRST_EFFORT);
        let model = model.filter(|_| !self.has_more || is_due);
        if let Some(model) = model {
            self.due = 2 * context.effort();
            let terms = &mut *context.terms;
            let clashes = congruence::clashes(terms, &mut instances.unknowns, classes, &model);
            clashes.into_iter().for_each(|it| self.has_more |= instances.add(terms, it, 1));
            let effort =
                if self.has_more { self.due / 16 } else { effort.min(self.due).max(LEAST_EFFORT) };
            match self.completed(context, instances, formulas, model, effort) {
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

    /// Nothing if `effort` was too little.
    fn completed(
        &mut self,
        context: &mut Context,
        instances: &mut Instances,
        formulas: &[Term],
        model: Model,
        effort: u64,
    ) -> Result<Option<Model>, Reason> {
        let (problem, options) = (&instances.problem, context.options);
        let axioms =
            Vec::from_iter(problem.universals.iter().filter(|it| it.kind == Kind::Assertion));
        if axioms.is_empty() && context.evaluate(&problem.ground, &model) == Ok(true) {
            return Ok(Some(model));
        }
        let pinned = combine::pinned(context.terms, &mut instances.unknowns, formulas, &model);
        let pinned = pinned.ok_or(Reason::NumberTooLarge)?;
        let written = Vec::from_iter(axioms.iter().map(|axiom| axiom.formula(context.terms)));
        // Under patterns alone, a verifier waits for `unknown`.
        if !axioms.is_empty() && options.config.definitions && options.takes_instances_from_models()
        {
            let conjecture = Conjecture::new(context.terms, &axioms);
            let is_infinite = !conjecture.carriers.is_empty();
            if is_infinite || !self.has_ventured {
                let effort = if is_infinite { effort } else { effort / 2 };
                match self.with_conjecture(options, conjecture, &pinned, &written, effort) {
                    Err(reason) if !reason.is_limit() && !is_infinite => {}
                    Ok(None) if !is_infinite => {}
                    ended => return ended,
                }
            }
        }
        by_z3(context, [pinned, written].concat(), effort)
    }

    /// At first, the axioms that Z3 cannot affect or would trip on are left to the gate.
    fn with_conjecture(
        &mut self,
        options: &Options,
        mut conjecture: Conjecture,
        pinned: &[Term],
        axioms: &[Term],
        effort: u64,
    ) -> Result<Option<Model>, Reason> {
        let Some(mut formulas) = conjecture.applied([pinned, axioms].concat()) else {
            return Ok(None);
        };
        let (mut kept, terms) = (formulas.split_off(pinned.len()), &conjecture.terms);
        kept.retain(|&it| {
            self.has_ventured || !(terms.is_closed(it, &[]) || combine::is_nonlinear(terms, it))
        });
        let is_venture = kept.len() < axioms.len();
        if conjecture.is_empty() && !is_venture {
            return Ok(None);
        }
        conjecture.log(options);
        formulas.extend(kept);
        let model = by_z3(&mut Context::new(&mut conjecture.terms, options), formulas, effort)?;
        let model = model.and_then(|model| conjecture.complete(model));
        if model.is_some() && !self.has_ventured {
            (self.has_ventured, self.has_more) = (true, true);
        }
        Ok(model)
    }
}

fn by_z3(context: &mut Context, formulas: Vec<Term>, effort: u64) -> Result<Option<Model>, Reason> {
    match Plain::narrowed(formulas).turn(context, effort)? {
        Some(Verdict::Sat(model)) => Ok(Some(model)),
        _ => Ok(None),
    }
}
