//! The ground part of a problem in its simplest form, for the searches that work on that alone.

use super::context::Context;
use crate::check::Verdict;
use crate::presolve::{self, Residual};
use crate::term::{Model, Op, Term};

/// The presolver learns nothing from a failed case, so it gets less time beyond this many.
const FEW_CHOICES: usize = 8;

pub struct Essence {
    residual: Residual,
    assertions: Vec<Term>,
}

impl Essence {
    /// `ground` follows from `assertions`, with some values for its new symbols.
    pub fn new(context: &mut Context, assertions: &[Term], ground: &[Term]) -> Option<Self> {
        presolve::applies(context.terms, ground, &context.options.config).then_some(())?;
        let residual = presolve::run(context.terms, ground, context.options, &[]).ok()?;
        Some(Self { residual, assertions: assertions.to_vec() })
    }

    pub fn formulas(&self) -> &[Term] {
        &self.residual.formulas
    }

    pub fn has_few_choices(&self, context: &Context) -> bool {
        let parts = context.terms.subterms(self.formulas(), |_| true).into_iter();
        parts.filter(|&part| matches!(context.terms.op(part), Op::Or | Op::Ite)).count()
            <= FEW_CHOICES
    }

    /// `sat`, if a model of the formulas turns out to be one of the whole problem.
    pub fn verdict(&self, context: &Context, model: Model) -> Option<Verdict> {
        let model = self.residual.extend(context.terms, model)?;
        (context.evaluate(&self.assertions, &model) == Ok(true)).then_some(Verdict::Sat(model))
    }
}
