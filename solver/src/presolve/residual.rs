//! What is left of a problem, and how its models extend back over the eliminated variables.

use super::goal::Definition;
use crate::algebra::Algebra;
use crate::term::{Evaluator, Model, Term, Terms};

#[derive(Clone)]
pub struct Residual {
    /// Satisfiable just if the input is, and empty if a model was found.
    pub formulas: Vec<Term>,
    /// Each eliminated variable with its value, which holds only the variables after it.
    definitions: Vec<[Term; 2]>,
}

impl Residual {
    pub fn new(algebra: &mut Algebra, formulas: Vec<Term>, defined: Vec<Definition>) -> Self {
        let as_terms = |definition| match definition {
            Definition::Int(variable, value) => [variable, algebra.term(&value)],
            Definition::Bool(variable, value) => [variable, value.into()],
        };
        Self { formulas, definitions: defined.into_iter().map(as_terms).collect() }
    }

    /// What the eliminated variables are, as formulas.
    pub fn equations(&self, terms: &mut Terms) -> Vec<Term> {
        self.definitions.iter().map(|&[variable, value]| terms.eq(variable, value)).collect()
    }

    /// All terms that it refers to, for moving it to another pool.
    pub fn roots(&mut self) -> impl Iterator<Item = &mut Term> {
        self.formulas.iter_mut().chain(self.definitions.as_flattened_mut())
    }

    /// The model that the presolver has found, if any.
    pub fn model(&self, terms: &Terms) -> Option<Model> {
        self.formulas.is_empty().then(|| self.extend(terms, Model::default()))?
    }

    /// Turns a model of the formulas into one of the input, unless a value is beyond evaluation.
    pub fn extend(&self, terms: &Terms, mut model: Model) -> Option<Model> {
        let mut evaluator = Evaluator::new(terms, &model);
        let mut values = Vec::with_capacity(self.definitions.len());
        for &[variable, value] in self.definitions.iter().rev() {
            let value = evaluator.value(value).ok()?;
            evaluator.assume(variable, value.clone());
            values.extend(terms.as_var(variable).map(|symbol| (symbol, value)));
        }
        model.constants.extend(values);
        Some(model)
    }
}
