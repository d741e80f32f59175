//! Decides the base case and the step of an induction, each like any ground problem.

use super::context::{Context, Turns};
use super::ground::Ground;
use super::simplified::Simplified;
use crate::check::Verdict;
use crate::limits::Reason;
use crate::presolve::{self, Induction};
use crate::print;
use crate::term::{Evaluator, Model, Value};
use std::rc::Rc;

pub struct ByInduction<'a> {
    simplified: Rc<Simplified>,
    induction: Induction,
    is_step_refuted: bool,
    current: Option<Ground<'a>>,
}

impl ByInduction<'_> {
    pub fn all(context: &mut Context, simplified: &Rc<Simplified>) -> Vec<Self> {
        let config = &context.options.config;
        if !config.exponent_induction {
            return Vec::new();
        }
        let inductions = presolve::inductions(context.terms, simplified.formulas(), config);
        let search = |induction| Self {
            simplified: simplified.clone(),
            induction,
            is_step_refuted: false,
            current: None,
        };
        inductions.into_iter().map(search).collect()
    }

    /// A short try without Z3, which costs less than starting it.
    pub fn refutes_quickly(&mut self, context: &mut Context) -> bool {
        let Induction { variable, base, step } = &self.induction;
        let (terms, options) = (&mut *context.terms, context.options);
        options.log(|| format!("trying induction on {}", print::for_log(terms, *variable)));
        self.is_step_refuted = presolve::run(terms, step, options, presolve::STEP_PROOF).is_err();
        self.is_step_refuted
            && presolve::run(terms, base, options, presolve::FIRST_ATTEMPT).is_err()
    }

    fn verdict(&self, context: &Context, mut model: Model) -> Option<Verdict> {
        if !self.is_step_refuted {
            let variable = self.induction.variable;
            let next = Evaluator::new(context.terms, &model).int(variable).ok()? + 1;
            model.constants.insert(context.terms.as_var(variable)?, Value::Int(next));
        }
        self.simplified.verdict(context, model)
    }
}

impl<'a> Turns<'a> for ByInduction<'a> {
    /// The step goes first, since it is what mostly fails.
    fn turn(&mut self, context: &mut Context<'a>, effort: u64) -> Result<Option<Verdict>, Reason> {
        if effort == 0 {
            return Ok(None);
        }
        let Induction { variable, base, step } = &self.induction;
        let ground = self.current.get_or_insert_with(|| {
            let (name, formulas) =
                if self.is_step_refuted { ("base case", base) } else { ("step", step) };
            context.options.log(|| {
                format!("{name} of an induction on {}", print::for_log(context.terms, *variable))
            });
            Ground::new(context, formulas.clone(), None)
        });
        let lemmas = std::mem::take(&mut context.lemmas);
        let finding = ground.turn(context, effort);
        context.lemmas = lemmas;
        let verdict = match finding? {
            None => return Ok(None),
            Some(Verdict::Unsat) if !self.is_step_refuted => {
                (self.is_step_refuted, self.current) = (true, None);
                return self.turn(context, effort);
            }
            Some(Verdict::Sat(model)) => self.verdict(context, model),
            verdict => verdict,
        };
        let verdict =
            verdict.ok_or_else(|| Reason::Incomplete("a model was not confirmed".into()))?;
        context.lemmas.clear();
        Ok(Some(verdict))
    }
}
