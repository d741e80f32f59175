//! The paper's three rewrite rules. They hold for all integers, since |y|·|z| = |y·z|.
//!
//! 1. exp(x, c) → x^|c| for a numeral c
//! 2. exp(exp(x, y), z) → exp(x, y·z)
//! 3. exp(x, y)·exp(z, y) → exp(x·z, y)

use crate::term::{Features, Op, Term, Terms};

/// Products are not built, or flattened, beyond this many factors.
const MAX_FACTORS: usize = 1024;

pub fn rewrite(terms: &mut Terms, term: Term) -> Term {
    match (terms.op(term), terms.args(term)) {
        (Op::Exp, &[base, exponent]) => {
            expand(terms, base, exponent).or_else(|| unnest(terms, base, exponent)).unwrap_or(term)
        }
        (Op::Mul, _) => merge(terms, term).unwrap_or(term),
        _ => term,
    }
}

fn expand(terms: &mut Terms, base: Term, exponent: Term) -> Option<Term> {
    let count = usize::try_from(terms.as_int(exponent)?.abs()).ok()?;
    (count <= MAX_FACTORS).then(|| terms.repeated_product(base, count))
}

fn unnest(terms: &mut Terms, base: Term, outer: Term) -> Option<Term> {
    let (Op::Exp, &[base, inner]) = (terms.op(base), terms.args(base)) else { return None };
    let exponent = terms.mul(inner, outer);
    Some(terms.exp(base, exponent))
}

fn merge(terms: &mut Terms, product: Term) -> Option<Term> {
    let factors = flat_factors(terms, product)?;
    let mut merged: Vec<Term> = Vec::new();
    for &factor in &factors {
        let exponent_of = |term| (terms.op(term) == Op::Exp).then(|| terms.args(term)[1]);
        let twin = exponent_of(factor).and_then(|exponent| {
            Some((merged.iter().position(|&seen| exponent_of(seen) == Some(exponent))?, exponent))
        });
        match twin {
            Some((at, exponent)) => {
                let base = terms.mul(terms.args(merged[at])[0], terms.args(factor)[0]);
                merged[at] = terms.exp(base, exponent);
            }
            None => merged.push(factor),
        }
    }
    (merged.len() < factors.len()).then(|| terms.product(&merged))
}

/// The factors of `product`, with those nested products opened that hold a power.
fn flat_factors(terms: &Terms, product: Term) -> Option<Vec<Term>> {
    let mut factors = Vec::new();
    let mut pending = vec![product];
    while let Some(term) = pending.pop() {
        if terms.op(term) == Op::Mul && terms.has(term, Features::EXP) {
            pending.extend(terms.args(term).iter().rev());
        } else {
            factors.push(term);
        }
        if factors.len() + pending.len() > MAX_FACTORS {
            return None;
        }
    }
    Some(factors)
}
