//! Tries a goal about words on narrow ones. What is false at some width is mostly so at a small
//! one, and an evaluation costs far less than a case.

use super::{Found, words};
use crate::algebra::Algebra;
use crate::number::Int;
use crate::presolve::Goal;
use crate::term::{Evaluator, Features, Model, Op, Sort, Value};
use fastrand::Rng;

const MAX_WIDTH: u32 = 5;

pub fn decide(algebra: &mut Algebra, goal: &Goal) -> Option<Found> {
    let mut formulas = goal.formulas(algebra);
    let is_bitwise = algebra.terms.any_has(&formulas, Features::BITWISE);
    if !algebra.config.dive || !(is_bitwise || words::applies(algebra, goal)) {
        return None;
    }
    // Bounds are the likeliest to fail, and the cheapest.
    formulas.sort_by_key(|&formula| algebra.terms.depth(formula));
    let terms = &*algebra.terms;
    let powers =
        terms.subterms(&formulas, |_| true).into_iter().filter(|&it| terms.op(it) == Op::Exp);
    let in_exponents = terms.variables(&Vec::from_iter(powers.map(|power| terms.args(power)[1])));
    let mut variables = terms.variables(&formulas);
    variables.retain(|&variable| *terms.sort(variable) == Sort::Int);
    let (rng, mut model) = (&mut Rng::with_seed(0), Model::default());
    while !algebra.is_exhausted() {
        let width = rng.u32(1..=MAX_WIDTH);
        for &variable in &variables {
            // A variable in an exponent may be the width, or a word that shifts another.
            let step = match (in_exponents.contains(&variable), rng.u8(..3)) {
                (true, 0) => width,
                (true, 1) => rng.u32(..=width),
                _ => rng.u32(..1 << width),
            };
            let value = goal.facts.leaf_range(variable).smallest() + Int::from(step);
            model.constants.insert(terms.as_var(variable)?, Value::Int(value));
        }
        if Evaluator::new(terms, &model).for_hints().all(&formulas) == Ok(true) {
            return Some(Found::model(algebra, &mut goal.clone(), model));
        }
    }
    None
}
