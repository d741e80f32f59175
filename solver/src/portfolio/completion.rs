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
        let is_due = !self.has_more || context.effort() >= self.due.max(FIRST_EFFORT);
        if let Some(model) = model.filter(|_| is_due) {
            self.due = 2 * context.effort();
            let is_last = !self.has_more;
            let effort =
                if is_last { effort.min(self.due).max(LEAST_EFFORT) } else { self.due / 16 };
            let terms = &mut *context.terms;
            let clashes = congruence::clashes(terms, &mut instances.unknowns, classes, &model);
            clashes.into_iter().for_each(|it| self.has_more |= instances.add(terms, it, 1));
            // Z3 may take long to solve the linear part again, but the other theories may need that.
            let mut attempt =
                |is_whole| self.completed(context, instances, (formulas, &model), effort, is_whole);
            match or_else(if is_last { attempt(true) } else { Ok(None) }, || attempt(false)) {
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

    fn completed(
        &mut self,
        context: &mut Context,
        instances: &mut Instances,
        (formulas, model): (&[Term], &Model),
        effort: u64,
        is_whole: bool,
    ) -> Attempt {
        let (problem, options) = (&instances.problem, context.options);
        let axioms =
            Vec::from_iter(problem.universals.iter().filter(|it| it.kind == Kind::Assertion));
        if axioms.is_empty() && context.evaluate(&problem.ground, model) == Ok(true) {
            return Ok(Some(model.clone()));
        }
        let pinned =
            combine::pinned(context.terms, &mut instances.unknowns, formulas, model, is_whole);
        let task = Task {
            pinned: pinned.ok_or(Reason::NumberTooLarge)?,
            axioms: axioms.iter().map(|axiom| axiom.formula(context.terms)).collect(),
            arithmetic: model.clone(),
        };
        let all = [&task.pinned[..], &task.axioms].concat();
        // Under patterns alone, a verifier waits for `unknown`.
        if axioms.is_empty()
            || !options.config.definitions
            || !options.takes_instances_from_models()
        {
            return task.by_z3(context, all, effort);
        }
        let conjecture = Conjecture::new(context.terms, &axioms);
        match (conjecture.is_needed, conjecture.carriers.is_empty()) {
            (true, true) => Err(Reason::Incomplete("the axioms have no finite model".into())),
            (true, false) => self.with_conjecture(options, conjecture, &task, effort),
            // A finite model is easier to read.
            (false, false) => or_else(task.by_z3(context, all, effort), || {
                self.with_conjecture(options, conjecture, &task, effort / 2)
            }),
            (false, true) if self.has_ventured => task.by_z3(context, all, effort),
            (false, true) => {
                or_else(self.with_conjecture(options, conjecture, &task, effort / 2), || {
                    task.by_z3(context, all, effort)
                })
            }
        }
    }

    /// At first, the axioms that Z3 cannot affect or would trip on are left to the gate.
    fn with_conjecture(
        &mut self,
        options: &Options,
        mut conjecture: Conjecture,
        task: &Task,
        effort: u64,
    ) -> Attempt {
        let useless = || Reason::Incomplete("the axioms suggest no model".into());
        let formulas = conjecture.applied([&task.pinned[..], &task.axioms].concat());
        let mut formulas = formulas.ok_or_else(useless)?;
        let (mut kept, terms) = (formulas.split_off(task.pinned.len()), &conjecture.terms);
        if !self.has_ventured {
            kept.retain(|&it| !terms.is_closed(it, &[]) && !combine::is_nonlinear(terms, it));
        }
        if conjecture.is_empty() && kept.len() == task.axioms.len() {
            return Err(useless());
        }
        conjecture.log(options);
        formulas.extend(kept);
        let model = task.by_z3(&mut Context::new(&mut conjecture.terms, options), formulas, effort);
        let Some(model) = model? else { return Ok(None) };
        self.has_more |= !std::mem::replace(&mut self.has_ventured, true);
        conjecture.complete(model).map(Some).ok_or_else(useless)
    }
}

/// No model if the effort was too little.
type Attempt = Result<Option<Model>, Reason>;

fn or_else(first: Attempt, second: impl FnOnce() -> Attempt) -> Attempt {
    match first {
        Err(reason) if !reason.is_limit() => second(),
        Ok(None) => second().or_else(|why| if why.is_limit() { Err(why) } else { Ok(None) }),
        ended => ended,
    }
}

struct Task {
    pinned: Vec<Term>,
    axioms: Vec<Term>,
    arithmetic: Model,
}

impl Task {
    fn by_z3(&self, context: &mut Context, formulas: Vec<Term>, effort: u64) -> Attempt {
        let Some(Verdict::Sat(mut model)) = Plain::narrowed(formulas).turn(context, effort)? else {
            return Ok(None);
        };
        // Z3 has not seen the divisions by zero within what is pinned.
        for (&op, pinned) in &self.arithmetic.open_cases {
            let own = model.open_cases.entry(op).or_insert_with(|| pinned.clone());
            own.entries.extend(pinned.entries.clone());
        }
        Ok(Some(model))
    }
}
