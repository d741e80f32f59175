//! Eliminated variables, and how a model extends back over them.

use crate::algebra::{Poly, Simplifier, evaluate};
use crate::term::{Evaluator, Model, Term, Terms, Value};
use std::rc::Rc;

/// A variable that is gone from the goal, and its value in terms of what was left then.
#[derive(Clone, Debug)]
pub enum Definition {
    Int(Term, Rc<Poly>),
    Bool(Term, bool),
}

impl Definition {
    /// Has `simplifier` replace the variable from now on.
    pub fn apply(&self, simplifier: &mut Simplifier) {
        match self {
            Self::Int(variable, value) => simplifier.define(*variable, value.clone()),
            Self::Bool(variable, value) => simplifier.define_truth(*variable, *value),
        }
    }
}

/// Gives the defined variables their values. Fails if a value is too large, or not exact.
pub fn extend_model(terms: &Terms, model: &mut Model, definitions: &[Definition]) -> Option<()> {
    let mut evaluator = Evaluator::new(terms, model);
    let mut values = Vec::with_capacity(definitions.len());
    for definition in definitions.iter().rev() {
        let (variable, value) = match definition {
            Definition::Int(variable, poly) => {
                (*variable, Value::Int(evaluate(poly, &mut evaluator).ok()?))
            }
            Definition::Bool(variable, value) => (*variable, Value::Bool(*value)),
        };
        evaluator.assume(variable, value.clone());
        values.extend(terms.as_var(variable).map(|symbol| (symbol, value)));
    }
    model.constants.extend(values);
    Some(())
}
