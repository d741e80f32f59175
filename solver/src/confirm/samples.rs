//! Tries a universal formula at a few points, which rejects most guesses before any proof starts.

use crate::term::{Evaluator, Model, Sort, Term, Terms, Value};
use rustc_hash::FxBuildHasher;
use std::hash::BuildHasher;

const POINTS: usize = 32;

pub fn has_exception(terms: &Terms, formula: Term, model: &Model) -> bool {
    let Some(quantifier) = terms.as_quantifier(formula).filter(|it| it.is_universal) else {
        return false;
    };
    (0..POINTS).any(|point| {
        let mut evaluator = Evaluator::new(terms, model).for_hints();
        for (place, &variable) in quantifier.variables.iter().enumerate() {
            let choice = if place == 0 {
                point as u32
            } else {
                FxBuildHasher.hash_one((point, place)) as u32
            };
            evaluator.assume(variable, sample(terms.sort(variable), choice, model));
        }
        evaluator.truth(quantifier.body) == Ok(false)
    })
}

fn sample(sort: &Sort, choice: u32, model: &Model) -> Value {
    match (sort, model.universes.get(sort)) {
        (_, Some(size)) => Value::Element(choice % size),
        (Sort::Bool, _) => Value::Bool(choice % 2 == 1),
        (Sort::Int, _) => Value::Int((i64::from(choice % 12) - 4).into()),
        _ => Value::any_of(sort),
    }
}
