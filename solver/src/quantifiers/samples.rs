//! Further small models of arithmetic formulas, by a random walk from one of them.

use crate::number::Int;
use crate::term::{Evaluator, Features, Model, Set, Sort, Term, Terms, Value};
use fastrand::Rng;

const STEPS_PER_SAMPLE: usize = 10;
/// Larger formulas make each step too dear.
const MAX_SIZE: usize = 400;
const MAX_BITS: usize = 8;

/// Up to `count` models of `formulas` beside `start`. They are the same on every run.
pub fn near(terms: &Terms, formulas: &[Term], start: &Model, count: usize) -> Vec<Model> {
    let mut parts = terms.subterms(formulas, |_| true);
    let variables = terms.variables(formulas);
    let is_foreign = terms.any_has(formulas, Features::FOREIGN);
    if is_foreign || parts.len() > MAX_SIZE || variables.is_empty() {
        return Vec::new();
    }
    parts.retain(|&part| *terms.sort(part) == Sort::Int);
    let (rng, mut seen) = (&mut Rng::with_seed(0), Set::default());
    let (mut found, mut current, mut landmarks) = (Vec::new(), start.clone(), vec![Int::ONE]);
    for _ in 0..STEPS_PER_SAMPLE * count {
        let mut next = current.clone();
        for _ in 0..rng.usize(1..=3) {
            let variable = variables[rng.usize(..variables.len())];
            let value = match Evaluator::new(terms, &next).value(variable) {
                Ok(Value::Bool(truth)) => Value::Bool(!truth),
                Ok(Value::Int(value)) => Value::Int(moved(rng, value, &landmarks)),
                _ => continue,
            };
            next.constants.extend(terms.as_var(variable).map(|symbol| (symbol, value)));
        }
        let mut evaluator = Evaluator::new(terms, &next).up_to_bits(8 * MAX_BITS);
        if evaluator.all(formulas) != Ok(true) {
            continue;
        }
        let values = parts.iter().filter_map(|&part| evaluator.int(part).ok());
        landmarks = values.filter(|value| value.bits() <= MAX_BITS).chain([Int::ONE]).collect();
        if seen.insert(Vec::from_iter(variables.iter().map(|&it| evaluator.int(it).ok()))) {
            found.push(next.clone());
        }
        current = next;
    }
    // The first are the most alike.
    let stride = found.len().div_ceil(count).max(1);
    found.into_iter().rev().step_by(stride).collect()
}

/// Cases part at the values of the formulas' own terms, so those are worth a visit.
fn moved(rng: &mut Rng, value: Int, landmarks: &[Int]) -> Int {
    let landmark = &landmarks[rng.usize(..landmarks.len())];
    match rng.u8(..5) {
        0 => value + 1,
        1 => rng.i32(-1..6).into(),
        2 => landmark * rng.i32(0..8) / 8,
        _ => landmark + rng.i32(-1..=1),
    }
}
