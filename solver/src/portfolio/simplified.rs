//! Formulas in their simplest form, for the searches that work on that alone.

use super::context::Context;
use crate::check::Verdict;
use crate::presolve::{self, Residual};
use crate::term::{Model, Op, Term};

const FEW_CHOICES: usize = 8;

pub struct Simplified {
    residual: Residual,
    originals: Vec<Term>,
}

impl Simplified {
    pub fn new(context: &mut Context, formulas: &[Term]) -> Option<Self> {
        if !presolve::applies(context.terms, formulas, &context.options.config) {
            return None;
        }
        let residual = presolve::run(context.terms, formulas, context.options, &[]).ok()?;
        Some(Self { residual, originals: formulas.to_vec() })
    }

    pub fn formulas(&self) -> &[Term] {
        &self.residual.formulas
    }

    pub fn has_few_choices(&self, context: &Context) -> bool {
        let parts = context.terms.subterms(self.formulas(), |_| true).into_iter();
        parts.filter(|&part| matches!(context.terms.op(part), Op::Or | Op::Ite)).count()
            <= FEW_CHOICES
    }

    /// `sat`, if a model of the formulas turns out to be one of the originals.
    pub fn verdict(&self, context: &Context, model: Model) -> Option<Verdict> {
        let model = self.residual.extend(context.terms, model)?;
        (context.evaluate(&self.originals, &model) == Ok(true)).then_some(Verdict::Sat(model))
    }
}
