//! The conversions of floats that the standard leaves open for some arguments.

use crate::language::apply_theory;
use crate::term::{Features, Op, Origin, Term, Terms};

/// Formulas that keep the conversions in `formulas` to arguments for which they are defined.
pub fn defined_conversions(terms: &mut Terms, formulas: &[Term]) -> Vec<Term> {
    let mut calls = terms.subterms(formulas, |term| terms.has(term, Features::APPLICATION));
    calls.retain(|&call| !terms.has(call, Features::BOUND_VARIABLE));
    calls.into_iter().filter_map(|call| is_defined(terms, call)).collect()
}

fn is_defined(terms: &mut Terms, call: Term) -> Option<Term> {
    let Op::Apply(symbol) = terms.op(call) else { return None };
    let declaration =
        Some(terms.declaration(symbol)).filter(|it| matches!(it.origin, Origin::Foreign))?;
    let (name, args) = (declaration.name.clone(), terms.owned_args(call));
    let back = match name.split(' ').nth(1).unwrap_or(&name) {
        "fp.to_real" => None,
        "fp.to_ubv" => Some("to_fp_unsigned"),
        "fp.to_sbv" => Some("to_fp"),
        _ => return None,
    };
    let float = *args.last()?;
    let sort = terms.sort(float).to_string();
    let widths = Vec::from_iter(sort.split([' ', ')']).filter_map(|word| word.parse().ok()));
    let mut apply =
        |name, indices: &[usize], args: &mut [Term]| apply_theory(terms, name, indices, args).ok();
    let mut exceptions =
        vec![apply("fp.isNaN", &[], &mut [float])?, apply("fp.isInfinite", &[], &mut [float])?];
    // A word stands for the rounded float exactly if that is within its range.
    if let Some(back) = back {
        let towards_zero = apply("RTZ", &[], &mut [])?;
        let rounded = apply("fp.roundToIntegral", &[], &mut [args[0], float])?;
        let returned = apply(back, &widths, &mut [towards_zero, call])?;
        let agrees = apply("fp.eq", &[], &mut [rounded, returned])?;
        exceptions.push(terms.not(agrees));
    }
    let is_open = terms.or(&exceptions);
    Some(terms.not(is_open))
}
