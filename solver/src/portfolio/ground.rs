//! Decides fixed formulas: presolving, refinement of what is left, and exact evaluation.

use super::context::Context;
use super::context::Turns;
use super::refinement::Refinement;
use crate::check::{Stage, Verdict};
use crate::limits::Reason;
use crate::presolve::{self, Residual};
use crate::print;
use crate::term::{Model, Term};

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
    let Ok(residual) = presolve::run(context.terms, formulas, options, presolve::FIRST_ATTEMPT)
    else {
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

pub enum Finding {
    Decided(Verdict),
    /// A model of what Z3 was told, and why it does not stand.
    Unconfirmed(Model, Reason),
    Paused,
}

pub struct Ground<'a> {
    formulas: Vec<Term>,
    presolved: Presolved,
    refinement: Option<Refinement<'a>>,
}

impl<'a> Ground<'a> {
    pub fn new(context: &mut Context, formulas: Vec<Term>, presolved: Option<Presolved>) -> Self {
        let mut presolved = presolved.unwrap_or_else(|| presolve(context, &formulas, &formulas));
        if let Presolved::Reduced(residual) = &presolved
            && presolve::refutes_without_functions(
                context.terms,
                &residual.formulas,
                context.options,
                presolve::FIRST_ATTEMPT,
            )
        {
            presolved = Presolved::Decided(Verdict::Unsat);
        }
        Self { formulas, presolved, refinement: None }
    }

    /// As [`Turns::turn`].
    pub fn turn(&mut self, context: &mut Context<'a>, effort: u64) -> Result<Finding, Reason> {
        let refinement = match (&mut self.refinement, &self.presolved) {
            (_, Presolved::Decided(verdict)) => return Ok(Finding::Decided(verdict.clone())),
            _ if effort == 0 => return Ok(Finding::Paused),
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
            other => return Ok(other.map_or(Finding::Paused, Finding::Decided)),
        };
        self.refinement = None;
        let Presolved::Reduced(residual) =
            std::mem::replace(&mut self.presolved, Presolved::Nowhere)
        else {
            return Ok(match context.screen(&self.formulas, &model) {
                Ok(()) => Finding::Decided(Verdict::Sat(model)),
                Err(reason) => Finding::Unconfirmed(model, reason),
            });
        };
        match extended(context, &self.formulas, &residual, model) {
            Some(model) => Ok(Finding::Decided(Verdict::Sat(model))),
            None => self.turn(context, effort),
        }
    }
}
