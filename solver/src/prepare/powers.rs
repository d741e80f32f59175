//! Functions that are known to be powers under a condition, and their use in formulas.

use crate::language::lambda;
use crate::term::{Args, Model, Op, Otherwise, Symbol, Term, Terms};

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
        for &Known { function, .. } in &self.0 {
            if terms.unfolding(function).is_none() {
                let parameters = terms.parameters(&terms.declaration(function).parameters.clone());
                let call = terms.make(Op::Apply(function), &parameters);
                let body = self.expanded(terms, call);
                let otherwise = Otherwise::Lambda(lambda(terms, &parameters, body, model)?);
                completed.push((function, otherwise.into()));
            }
        }
        model.functions.extend(completed);
        Some(())
    }
}
