//! Spares the assertions that a confirmed model satisfies, and whose variables keep their values.

use super::Confirmed;
use crate::term::{Map, Model, Symbol, Term, Terms};

#[derive(Default)]
pub struct Dependencies {
    by_variable: Map<Symbol, Vec<Term>>,
    /// These depend on more than variables.
    others: Vec<Term>,
}

impl Dependencies {
    pub fn new(terms: &Terms, assertions: &[Term]) -> Self {
        let mut this = Self::default();
        for conjunct in terms.conjuncts(assertions) {
            let Some(variables) = terms.plain_variables(conjunct) else {
                this.others.push(conjunct);
                continue;
            };
            for symbol in variables.into_iter().filter_map(|variable| terms.as_var(variable)) {
                this.by_variable.entry(symbol).or_default().push(conjunct);
            }
        }
        this
    }

    /// What `model` must satisfy to be a model of the assertions, given that `known` is one.
    pub fn affected(&self, known: &Confirmed, model: &Model) -> Vec<Term> {
        let changed = self
            .by_variable
            .iter()
            .filter(|(symbol, _)| known.constants.get(*symbol) != model.constants.get(*symbol));
        changed.flat_map(|(_, conjuncts)| conjuncts).chain(&self.others).copied().collect()
    }
}
