//! Functions that are known to be powers under a condition, and their use in formulas.

use super::interpretation::interpreted;
use crate::term::{
    Args, Declaration, Function, Lambda, Model, Op, Origin, Otherwise, Symbol, Term, Terms,
};
use std::sync::Arc;

/// The problem implies that `function(parameters) = value` wherever `condition` holds.
#[derive(Clone)]
pub struct Known {
    pub function: Symbol,
    pub parameters: Args,
    pub condition: Term,
    pub value: Term,
}

#[derive(Clone, Default)]
pub struct Powers(pub(super) Vec<Known>);

impl Powers {
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn knows(&self, function: Symbol) -> bool {
        self.0.iter().any(|known| known.function == function)
    }

    /// Each application becomes its power where that is known, and stays itself elsewhere.
    pub fn rewritten(&self, terms: &mut Terms, formulas: &[Term]) -> Vec<Term> {
        let mut formulas = formulas.to_vec();
        if !self.is_empty() {
            terms.rebuild_all(&mut formulas, |terms, term| self.expanded(terms, term));
        }
        formulas
    }

    fn expanded(&self, terms: &mut Terms, call: Term) -> Term {
        let (op, args) = (terms.op(call), terms.owned_args(call));
        self.0.iter().filter(|known| op == Op::Apply(known.function)).fold(
            call,
            |otherwise, known| {
                let [condition, value] = [known.condition, known.value]
                    .map(|part| terms.substitute(part, &known.parameters, &args));
                terms.ite(condition, value, otherwise)
            },
        )
    }

    /// Turns a model of rewritten formulas into one of the formulas, unless a value has no term.
    pub fn complete(&self, terms: &mut Terms, model: &mut Model) -> Option<()> {
        let mut completed = Vec::new();
        for &Known { function, .. } in self
            .0
            .iter()
            .filter(|known| terms.unfolding(known.function).is_none())
            .collect::<Vec<_>>()
        {
            let sorts = terms.declaration(function).parameters.clone();
            let parameter = |(index, sort)| {
                let symbol = terms.declare(Declaration::new(
                    &format!("x!{index}"),
                    vec![],
                    sort,
                    Origin::Free,
                ));
                terms.make(Op::Var(symbol), &[])
            };
            let mut parameters: Vec<Term> = sorts.into_iter().enumerate().map(parameter).collect();
            let call = terms.make(Op::Apply(function), &parameters);
            let body = self.expanded(terms, call);
            let mut body = interpreted(terms, body, model, &parameters)?;
            let terms = terms.extract(parameters.iter_mut().chain([&mut body]));
            let otherwise = Otherwise::Lambda(Arc::new(Lambda { terms, parameters, body }));
            completed.push((function, Function { entries: Default::default(), otherwise }));
        }
        model.functions.extend(completed);
        Some(())
    }
}
