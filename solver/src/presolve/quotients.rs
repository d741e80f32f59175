//! Quotients and remainders that a client has spelled out.
//!
//! Beside 0 ≤ r < d, the equation a = d·q + r says just that q = a div d and r = a mod d, by the
//! definition of those. The rules on words only know them in that form.

use crate::number::Int;
use crate::term::{Args, Features, Map, Op, Set, Sort, Term, Terms};

/// Formulas that are equivalent to `formulas`.
pub fn with_quotients(terms: &mut Terms, formulas: Vec<Term>) -> Vec<Term> {
    let mut conjuncts = terms.conjuncts(&formulas);
    let (mut natural, mut below) = (Set::default(), Map::<Term, Args>::default());
    for &conjunct in &conjuncts {
        match order(terms, conjunct) {
            Some((low, high, gap)) if terms.as_int(low) == Some(&Int::from(-gap)) => {
                natural.insert(high);
            }
            Some((low, high, 1)) if terms.is_var(low) => below.entry(low).or_default().push(high),
            _ => {}
        }
    }
    below.retain(|remainder, _| natural.contains(remainder));
    if below.is_empty() || !terms.any_has(&formulas, Features::EXP) {
        return formulas;
    }
    let mut is_changed = false;
    for conjunct in &mut conjuncts {
        if let Some(division) = as_division(terms, *conjunct, &below) {
            (*conjunct, is_changed) = (division, true);
        }
    }
    if is_changed { conjuncts } else { formulas }
}

/// `(low, high, gap)` if `formula` says that low + gap ≤ high for integers, where gap is 0 or 1.
fn order(terms: &Terms, formula: Term) -> Option<(Term, Term, i32)> {
    let is_negated = terms.op(formula) == Op::Not;
    let atom = if is_negated { terms.args(formula)[0] } else { formula };
    let (op @ (Op::Le | Op::Lt), &[left, right]) = (terms.op(atom), terms.args(atom)) else {
        return None;
    };
    let (low, high) = if is_negated { (right, left) } else { (left, right) };
    let is_strict = (op == Op::Lt) != is_negated;
    match (terms.op(high), terms.args(high)) {
        _ if *terms.sort(low) != Sort::Int => None,
        (Op::Add, &[high, one]) if !is_strict && terms.as_int(one) == Some(&Int::NEG_ONE) => {
            Some((low, high, 1))
        }
        _ => Some((low, high, is_strict.into())),
    }
}

/// `below` has natural variables with their strict upper bounds.
fn as_division(terms: &mut Terms, formula: Term, below: &Map<Term, Args>) -> Option<Term> {
    let (Op::Eq, &[left, right]) = (terms.op(formula), terms.args(formula)) else { return None };
    let parts = |sum: Term, remainder: Term, product: Term| {
        let (Op::Add, Op::Mul) = (terms.op(sum), terms.op(product)) else { return None };
        let &[first, second] = terms.args(product) else { return None };
        let fits = |&(divisor, quotient): &(Term, Term)| {
            terms.is_var(quotient) && below.get(&remainder).is_some_and(|it| it.contains(&divisor))
        };
        [(first, second), (second, first)].into_iter().find(fits).map(|it| (it.0, it.1, remainder))
    };
    let (dividend, (divisor, quotient, remainder)) =
        [(left, right), (right, left)].into_iter().find_map(|(dividend, sum)| {
            let &[first, second] = terms.args(sum) else { return None };
            Some((dividend, parts(sum, first, second).or_else(|| parts(sum, second, first))?))
        })?;
    let values = [terms.div(dividend, divisor), terms.modulo(dividend, divisor)];
    let equations = [terms.eq(quotient, values[0]), terms.eq(remainder, values[1])];
    Some(terms.and(&equations))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::smtlib::assertions_of;
    use crate::term::{Evaluator, Model, Value};

    #[test]
    fn only_a_true_division_is_rewritten_and_keeps_its_meaning() {
        let lows = ["(<= 0 r)", "(< (- 1) r)", "(not (< r 0))", "(<= (- 1) r)", "(< 0 q)"];
        let highs = ["(< r d)", "(<= r (- d 1))", "(not (>= r d))", "(<= r d)", "(< r a)"];
        let equations = ["(= a (+ (* d q) r))", "(= (+ r (* q d)) a)", "(= a (* (* d q) r))"];
        let mut rewritten = 0;
        for (low, high) in lows.iter().flat_map(|low| highs.map(|high| (low, high))) {
            for equation in equations {
                let (mut terms, before) = assertions_of(&format!(
                    "(declare-const a Int) (declare-const d Int) (declare-const q Int)
                     (declare-const r Int) (assert (and {low} {high} {equation} (> (exp 2 a) 0)))"
                ));
                let after = with_quotients(&mut terms, before.clone());
                rewritten += usize::from(after != before);
                let (variables, model) = (terms.variables(&before), Model::default());
                for point in 0..7i32.pow(4) {
                    let mut evaluator = Evaluator::new(&terms, &model);
                    for (&variable, place) in variables.iter().zip(0..) {
                        let value = point / 7i32.pow(place) % 7 - 3;
                        evaluator.assume(variable, Value::Int(value.into()));
                    }
                    assert_eq!(evaluator.all(&before), evaluator.all(&after), "{low} {high}");
                }
            }
        }
        assert_eq!(rewritten, 3 * 3 * 2);
    }
}
