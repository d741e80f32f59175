//! Decides fixed formulas: presolving, refinement of what is left, and exact evaluation.

use super::cases::Cases;
use super::context::{Context, Turns};
use super::induction::ByInduction;
use super::refinement::Refinement;
use super::simplified::Simplified;
use super::specialist::Specialist;
use super::turns::Rotation;
use super::{bitwise, shares};
use crate::check::{Stage, Verdict};
use crate::limits::Reason;
use crate::presolve::{self, Attempt, Residual};
use crate::print;
use crate::term::{Features, Model, Term};
use std::rc::Rc;

/// With more, the hypothesis of an induction is a disjunction too long to be of use.
const MAX_FORMULAS_FOR_INDUCTION: usize = 48;

/// How far the presolver got.
pub enum Presolved {
    Decided(Verdict),
    Reduced(Residual),
    Nowhere,
}

/// Presolves `formulas`, which are `originals` without `**`.
pub fn presolve(context: &mut Context, originals: &[Term], formulas: &[Term]) -> Presolved {
    let options = context.options;
    if !presolve::applies(context.terms, formulas, &options.config) {
        return Presolved::Nowhere;
    }
    context.credit(Stage::Presolve);
    let is_foreign = context.terms.any_has(formulas, Features::FOREIGN);
    let schedule = match is_foreign && options.config.combine {
        _ if bitwise::applies(context, formulas) => presolve::ON_BITWISE,
        true => presolve::QUICK_ATTEMPT,
        false => presolve::FIRST_ATTEMPT,
    };
    let Ok(residual) = presolve::run(context.terms, formulas, options, schedule) else {
        return Presolved::Decided(Verdict::Unsat);
    };
    options.log(|| format!("presolving leaves {} formulas", residual.formulas.len()));
    for &formula in &residual.formulas {
        options.log(|| print::for_log(context.terms, formula));
    }
    if !residual.formulas.is_empty() {
        return Presolved::Reduced(residual);
    }
    let model = extended(context, originals, &residual, Model::default());
    model.map_or(Presolved::Nowhere, |model| Presolved::Decided(Verdict::Sat(model)))
}

/// A model of the residual problem as one of `formulas`, if exact evaluation confirms that.
fn extended(
    context: &Context,
    formulas: &[Term],
    residual: &Residual,
    model: Model,
) -> Option<Model> {
    let model = residual.extend(context.terms, model);
    let model = model.filter(|model| context.evaluate(formulas, model) == Ok(true));
    if model.is_none() {
        context.options.log(|| "no exact model; starting again without presolving".into());
    }
    model
}

pub struct Ground<'a> {
    formulas: Vec<Term>,
    presolved: Presolved,
    refinement: Option<Refinement<'a>>,
}

impl Ground<'_> {
    pub fn new(context: &mut Context, formulas: Vec<Term>, presolved: Option<Presolved>) -> Self {
        let presolved = presolved.unwrap_or_else(|| presolve(context, &formulas, &formulas));
        Self { formulas, presolved, refinement: None }
    }
}

impl<'a> Turns<'a> for Ground<'a> {
    /// A model may be one of what Z3 was told, and not of the formulas.
    fn turn(&mut self, context: &mut Context<'a>, effort: u64) -> Result<Option<Verdict>, Reason> {
        let refinement = match (&mut self.refinement, &self.presolved) {
            (_, Presolved::Decided(verdict)) => return Ok(Some(verdict.clone())),
            _ if effort == 0 => return Ok(None),
            (Some(refinement), _) => refinement,
            (idle, Presolved::Reduced(rest)) => {
                idle.insert(Refinement::new(context, rest.formulas.clone())?)
            }
            (idle, Presolved::Nowhere) => {
                idle.insert(Refinement::new(context, self.formulas.clone())?)
            }
        };
        let model = match refinement.turn(context, effort)? {
            Some(Verdict::Sat(model)) => model,
            other => return Ok(other),
        };
        self.refinement = None;
        let Presolved::Reduced(residual) =
            std::mem::replace(&mut self.presolved, Presolved::Nowhere)
        else {
            return Ok(Some(Verdict::Sat(model)));
        };
        match extended(context, &self.formulas, &residual, model) {
            Some(model) => Ok(Some(Verdict::Sat(model))),
            None => self.turn(context, effort),
        }
    }
}

/// `ground`, and the searches that go beside it on arithmetic with powers.
pub fn searches<'a>(
    context: &mut Context<'a>,
    mut ground: Ground<'a>,
    with_induction: bool,
) -> Rotation<'a> {
    let is_open = !matches!(ground.presolved, Presolved::Decided(_));
    if is_open && bitwise::applies(context, &ground.formulas) {
        return bitwise::searches(context, &ground.formulas);
    }
    let config = &context.options.config;
    let has = |features| context.terms.any_has(&ground.formulas, features);
    // The search on the relaxation has the arithmetic within other theories.
    let has_use = has(Features::EXP) && !(config.combine && has(Features::FOREIGN)) && is_open;
    let mut searches = Rotation::default();
    if let Some(simplified) = has_use.then(|| Simplified::new(context, &ground.formulas)).flatten()
    {
        let simplified = Rc::new(simplified);
        let inductions = (with_induction
            && simplified.formulas().len() <= MAX_FORMULAS_FOR_INDUCTION)
            .then(|| ByInduction::all(context, &simplified));
        let mut inductions = inductions.unwrap_or_default();
        if inductions.iter_mut().any(|induction| induction.refutes_quickly(context)) {
            ground.presolved = Presolved::Decided(Verdict::Unsat);
        }
        let has_few = simplified.has_few_choices(context);
        if !has_few && config.combine {
            searches.add(shares::CASES, Cases::new(context.share(&ground.formulas)));
        }
        for (attempt, share, is_on) in [
            (Attempt::LinearPowers, shares::LINEAR_POWERS, config.linear_powers),
            (Attempt::Words, shares::WORDS, config.words),
        ] {
            let share = if has_few { share } else { shares::SPECIALIST_ON_MANY_CASES };
            if is_on {
                searches.add(share, Specialist(simplified.clone(), attempt));
            }
        }
        inductions.into_iter().for_each(|search| searches.add(shares::INDUCTION, search));
    }
    searches.add_at(0, shares::REFINEMENT, ground);
    searches
}
