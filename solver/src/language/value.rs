//! The value of a term that a user asks for.

use crate::language::Error;
use crate::term::{Evaluator, Model, Op, Term, Terms, Undetermined, Value};

/// The value of `term`. Unlike the evaluator, it also gives a constant's irrational value.
pub fn value_of(terms: &Terms, model: &Model, term: Term) -> Result<Value, Error> {
    if let Op::Var(symbol) = terms.op(term)
        && let Some(value) = model.constants.get(&symbol)
    {
        return Ok(value.clone());
    }
    Evaluator::new(terms, model).value(term).map_err(|why| match why {
        Undetermined::TooLarge => Error::Limit("the value is too large to compute".into()),
        Undetermined::Irrational => Error::Unsupported("powers that may be irrational".into()),
        Undetermined::Opaque => Error::Unsupported(
            "values that depend on a quantifier, an irrational number, a string, a float or a \
             function that has no finite table"
                .into(),
        ),
    })
}
