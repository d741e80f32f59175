//! Refutations in which each integer that a function or an array gives is a variable of its own.
//!
//! That forgets only that equal arguments give equal results, so what is refuted had no model. In
//! return the presolver can eliminate such terms and split on them.

use super::{Schedule, run};
use crate::check::Options;
use crate::term::{Features, Map, Op, Sort, Term, Terms};

/// `formulas` have no `**` and no quantifier.
pub fn refutes(
    terms: &mut Terms,
    formulas: &[Term],
    options: &Options,
    schedule: &Schedule,
) -> bool {
    // Simplifying first gives equal arguments one spelling.
    let Ok(rest) = run(terms, formulas, options, &[]) else { return true };
    let formulas = without_functions(terms, &rest.formulas);
    run(terms, &formulas, options, schedule).is_err()
}

/// For formulas that the presolver has left, and has nothing more to say about as they are.
pub fn refutes_without_functions(
    terms: &mut Terms,
    formulas: &[Term],
    options: &Options,
    schedule: &Schedule,
) -> bool {
    let plain = without_functions(terms, formulas);
    plain != formulas && run(terms, &plain, options, schedule).is_err()
}

fn without_functions(terms: &mut Terms, formulas: &[Term]) -> Vec<Term> {
    let is_call = |terms: &Terms, term| matches!(terms.op(term), Op::Apply(_) | Op::Select);
    let parts = terms.subterms(formulas, |term| terms.has(term, Features::NON_POLYNOMIAL));
    let (mut variables, mut ranges) = (Map::default(), Vec::new());
    for part in parts {
        if is_call(terms, part) && matches!(terms.sort(part), Sort::Int | Sort::Bool) {
            let variable = terms.variable("result", terms.sort(part).clone());
            if let Some((low, high)) = terms.range_of_word(part) {
                ranges.extend([terms.ge(variable, low), terms.le(variable, high)]);
            }
            variables.insert(part, variable);
        }
    }
    let replaced =
        formulas.iter().map(|&formula| terms.rebuild(formula, &mut variables, &mut |_, term| term));
    replaced.chain(ranges).collect()
}
