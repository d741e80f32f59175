//! Decides the base case and the step of an induction, each like any ground problem.

use super::context::{Context, Turns};
use super::essence::Essence;
use super::ground::{Finding, Ground};
use crate::check::Verdict;
use crate::limits::Reason;
use crate::presolve::{self, Induction};
use crate::print;
use crate::term::{Evaluator, Model, Value};

pub struct ByInduction<'e, 'a> {
    essence: &'e Essence,
    induction: Induction,
    is_step_refuted: bool,
    current: Option<Ground<'a>>,
}

impl<'e> ByInduction<'e, '_> {
    pub fn all(context: &mut Context, essence: &'e Essence) -> Vec<Self> {
        let config = &context.options.config;
        if !config.exponent_induction {
            return Vec::new();
        }
        let inductions = presolve::inductions(context.terms, essence.formulas(), config);
        let search = |induction| Self { essence, induction, is_step_refuted: false, current: None };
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
        self.essence.verdict(context, model)
    }
}

impl<'a> Turns<'a> for ByInduction<'_, 'a> {
    /// The step goes first, since it is what mostly fails.
    fn turn(&mut self, context: &mut Context<'a>, effort: u64) -> Result<Option<Verdict>, Reason> {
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
            Finding::Paused => return Ok(None),
            Finding::Decided(Verdict::Unsat) if !self.is_step_refuted => {
                (self.is_step_refuted, self.current) = (true, None);
                return self.turn(context, effort);
            }
            Finding::Decided(Verdict::Sat(model)) => self.verdict(context, model),
            Finding::Decided(verdict) => Some(verdict),
            Finding::Unconfirmed(..) => None,
        };
        let verdict =
            verdict.ok_or_else(|| Reason::Incomplete("a model was not confirmed".into()))?;
        context.lemmas.clear();
        Ok(Some(verdict))
    }
}
