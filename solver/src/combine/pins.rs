//! Fixes the nonlinear part of formulas as a model of their arithmetic has it, so that Z3 can
//! complete the other theories. That only narrows a search, so nothing here bears on soundness.

use crate::congruence::{Unknowns, is_foreign};
use crate::language::literal;
use crate::term::{Evaluator, Map, Model, Op, Origin, Set, Sort, Term, Terms, Value};

/// `formulas` without nonlinear terms, and equations for what those depended on. `model` is one of
/// the `unknowns`. With `is_whole`, the comparisons of integers that are linear are fixed too.
pub fn pinned(
    terms: &mut Terms,
    unknowns: &mut Unknowns,
    formulas: &[Term],
    model: &Model,
    is_whole: bool,
) -> Option<Vec<Term>> {
    let parts = terms.subterms(formulas, |_| true);
    let pure: Map<Term, Term> = parts.iter().map(|&it| (it, unknowns.pure(terms, it))).collect();
    let mut evaluator = Evaluator::new(terms, model);
    let mut value = |term: Term| evaluator.value(pure[&term]).ok();
    let (mut fixed, mut pending) = (Vec::new(), nonlinear_parts(terms, &parts));
    let compares_integers = |part: &&Term| {
        matches!(terms.op(**part), Op::Le | Op::Lt | Op::Eq)
            && *terms.sort(terms.args(**part)[0]) == Sort::Int
    };
    pending.extend(parts.iter().filter(|_| is_whole).filter(compares_integers));
    fixed.extend(pending.iter().filter_map(|&term| Some((term, value(term)?))));
    let (mut leaves, mut seen) = (Vec::new(), Set::default());
    while let Some(term) = pending.pop() {
        let args = terms.args(term);
        match terms.op(term) {
            _ if !seen.insert(term) => {}
            _ if is_leaf(terms, term) => leaves.push((term, value(term)?)),
            Op::Ite => {
                let holds = value(args[0])? == Value::Bool(true);
                pending.extend([args[0], args[if holds { 1 } else { 2 }]]);
            }
            _ => pending.extend(args),
        }
    }
    leaves.extend(words(terms, unknowns, &parts, &pure, value).unwrap_or_default());
    let as_term = |terms: &mut Terms, term, value| literal(terms, value, &terms.sort(term).clone());
    let images = fixed.iter().map(|(term, value)| Some((*term, as_term(terms, *term, value)?)));
    let mut images: Map<Term, Term> = images.collect::<Option<_>>()?;
    let mut image = |terms: &mut Terms, term| terms.rebuild(term, &mut images, &mut |_, it| it);
    let mut result: Vec<Term> = formulas.iter().map(|&formula| image(terms, formula)).collect();
    for (leaf, value) in &leaves {
        let (leaf, value) = (image(terms, *leaf), as_term(terms, *leaf, value)?);
        result.push(terms.eq(leaf, value));
    }
    Some(result)
}

/// The values of the words that are unknowns, if every function on words has its true value there.
/// Z3 is slow to find words from their numbers.
fn words(
    terms: &Terms,
    unknowns: &Unknowns,
    parts: &[Term],
    pure: &Map<Term, Term>,
    mut value: impl FnMut(Term) -> Option<Value>,
) -> Option<Vec<(Term, Value)>> {
    let mut value = |term| match value(term)? {
        Value::Int(number) if unknowns.is_read(terms, term) => Some(Value::Bits(number)),
        other => Some(other),
    };
    let (mut found, empty) = (Vec::new(), Model::default());
    for &part in parts.iter().filter(|&&part| unknowns.is_read(terms, part)) {
        let own = value(part)?;
        if let Op::Apply(symbol) = terms.op(part)
            && let Origin::Bits(..) = terms.declaration(symbol).origin
        {
            let mut exact = Evaluator::new(terms, &empty);
            for &arg in terms.args(part) {
                exact.assume(arg, value(arg)?);
            }
            exact.value(part).ok().filter(|it| *it == own)?;
        } else if terms.is_var(pure[&part]) {
            found.push((part, own));
        }
    }
    Some(found)
}

pub fn is_nonlinear(terms: &Terms, formula: Term) -> bool {
    !nonlinear_parts(terms, &terms.subterms(&[formula], |_| true)).is_empty()
}

fn is_arithmetic(terms: &Terms, term: Term) -> bool {
    matches!(terms.sort(term), Sort::Bool | Sort::Int | Sort::Real)
}

fn is_leaf(terms: &Terms, term: Term) -> bool {
    terms.is_var(term)
        || is_foreign(terms, term)
        || terms.args(term).iter().any(|&arg| !is_arithmetic(terms, arg))
}

/// The comparisons, and the arguments of other theories, that have a nonlinear term of their own.
fn nonlinear_parts(terms: &Terms, parts: &[Term]) -> Vec<Term> {
    let (mut nonlinear, mut found) = (Set::default(), Vec::new());
    for &part in parts {
        let args = terms.args(part);
        let unknown = |args: &[Term]| args.iter().filter(|&&it| terms.symbol_mask(it) != 0).count();
        let mut inner = args.iter().filter(|arg| nonlinear.contains(*arg));
        if is_leaf(terms, part) {
            found.extend(inner);
        } else if *terms.sort(part) == Sort::Bool {
            found.extend(inner.next().map(|_| part));
        } else if inner.next().is_some()
            || match terms.op(part) {
                Op::Mul => unknown(args) > 1,
                Op::Div | Op::Mod | Op::RealDiv => unknown(&args[1..]) > 0,
                op => op == Op::Exp,
            }
        {
            nonlinear.insert(part);
        }
    }
    found
}
