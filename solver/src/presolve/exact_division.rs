//! Finds divisions that leave no remainder, and multiplies them away.
//!
//! A numeral divides a term if the term vanishes in every residue class of its variables. And
//! (a - r)^k divides p(a) if r is a k-fold root of p: for fixed natural exponents p is an integer
//! polynomial in a, and dividing by a monic polynomial keeps the coefficients integral.

use super::{normal_form, residues};
use crate::algebra::{Poly, Simplifier, degrees};
use crate::term::{Op, Term, number};
use std::rc::Rc;

/// `poly` without its exact divisions, times a factor that is not 0, and positive if `keep_sign`.
pub fn clear(simplifier: &mut Simplifier, poly: &Poly, keep_sign: bool) -> Option<Poly> {
    let terms = &*simplifier.algebra.terms;
    let mut divisions: Vec<Term> =
        poly.leaves().filter(|&leaf| matches!(terms.op(leaf), Op::Div | Op::Mod)).collect();
    divisions.sort_unstable();
    divisions.dedup();
    let mut result = None;
    for leaf in divisions {
        let current = result.as_ref().unwrap_or(poly);
        result = without(simplifier, current, leaf, keep_sign).or(result);
    }
    result
}

fn without(simplifier: &mut Simplifier, poly: &Poly, leaf: Term, keep_sign: bool) -> Option<Poly> {
    let op = simplifier.algebra.terms.op(leaf);
    let (dividend, divisor) = simplifier.algebra.operands(leaf, op)?;
    if !simplifier.is_nonzero(&divisor)
        || (op == Op::Div && keep_sign && !simplifier.range(&divisor).is_positive())
    {
        return None;
    }
    let rest = match divisor.as_constant() {
        Some(divisor) => {
            Poly::constant(residues::constant_residue(simplifier, &dividend, divisor)?)
        }
        None => congruent_without_powers(simplifier, &dividend, &divisor)?,
    };
    let remainder = simplifier.division(Op::Mod, &rest, &divisor);
    match op {
        Op::Mod => poly.with_fraction(leaf, &remainder, &Poly::constant(1)),
        _ => poly.with_fraction(leaf, &dividend.minus(&remainder), &divisor),
    }
}

/// A polynomial without powers that is congruent to `dividend`, which has some.
fn congruent_without_powers(
    simplifier: &mut Simplifier,
    dividend: &Poly,
    divisor: &Poly,
) -> Option<Poly> {
    if !dividend.has_powers(simplifier.algebra.terms) {
        return None;
    }
    divisor.terms().iter().filter(|(monomial, _)| monomial.len() == 1).find_map(|(monomial, _)| {
        let variable = monomial[0];
        let (root, multiplicity) = root(simplifier, divisor, variable)?;
        let degrees = degrees_in(simplifier, dividend, variable, multiplicity > 1)?;
        let mut derivative =
            dividend.all_terms().map(|(m, c)| Poly::monomial(m, c.clone())).collect::<Vec<_>>();
        for _ in 0..multiplicity {
            let total = derivative.iter().fold(Poly::default(), |sum, term| sum.plus(term));
            let value = at(simplifier, &total, variable, &root)?;
            if !value.is_zero() {
                let is_plain = !value.has_powers(simplifier.algebra.terms);
                return (multiplicity == 1 && is_plain).then_some(value);
            }
            // a·d/da multiplies each term by its degree in a, and lowers a root r ≠ 0 by one order.
            derivative = derivative
                .iter()
                .zip(&degrees)
                .map(|(term, d)| term.times(d))
                .collect::<Option<_>>()?;
        }
        Some(Poly::default())
    })
}

/// `(r, k)` if `divisor` is ±(variable - r)^k, where r is a numeral other than 0 unless k is 1.
fn root(simplifier: &Simplifier, divisor: &Poly, variable: Term) -> Option<(Poly, usize)> {
    let terms = &*simplifier.algebra.terms;
    let this = Poly::leaf(variable);
    let degree_of = |monomial: &[Term]| {
        degrees(monomial).find(|&(leaf, _)| leaf == variable).map_or(0, |d| d.1)
    };
    let (leading, sign) = divisor.terms().iter().max_by_key(|(monomial, _)| degree_of(monomial))?;
    let multiplicity = degree_of(leading);
    if !terms.is_var(variable) || !number::is_unit(sign) {
        return None;
    }
    let monic = divisor.scaled(sign);
    let root = match multiplicity {
        1 => this.minus(&monic),
        k => {
            let second = monic.terms().iter().find(|(monomial, _)| monomial.len() == k - 1)?;
            Poly::constant(-&second.1 / k)
        }
    };
    let is_root = this.minus(&root).pow(multiplicity)? == monic
        && !root.leaves().any(|leaf| terms.contains(leaf, variable))
        && (multiplicity == 1 || !root.is_zero());
    is_root.then_some((root, multiplicity))
}

/// The degree of each term of `poly` in `variable`, if `poly` is a polynomial in it once the
/// exponents are fixed. With `bare_bases` each base is that variable or is free of it; otherwise
/// the degrees mean nothing.
fn degrees_in(
    simplifier: &mut Simplifier,
    poly: &Poly,
    variable: Term,
    bare_bases: bool,
) -> Option<Vec<Poly>> {
    let mut degree = |monomial: &[Term]| {
        monomial.iter().try_fold(Poly::default(), |total, &leaf| {
            let terms = &*simplifier.algebra.terms;
            if leaf == variable || !terms.contains(leaf, variable) {
                return Some(total.plus_constant(u8::from(leaf == variable)));
            }
            let (base, exponent) = simplifier.algebra.operands(leaf, Op::Exp)?;
            let is_polynomial =
                base.leaves().all(|inner| inner == variable || !terms.contains(inner, variable))
                    && !terms.contains(terms.args(leaf)[1], variable)
                    && (!bare_bases || base.as_leaf() == Some(variable));
            is_polynomial.then(|| total.plus(&simplifier.magnitude(&exponent)))
        })
    };
    poly.all_terms().map(|(monomial, _)| degree(monomial)).collect()
}

/// `poly` with `value` for `variable`. The facts on other terms hold whatever the variable is.
fn at(simplifier: &mut Simplifier, poly: &Poly, variable: Term, value: &Poly) -> Option<Poly> {
    let mut inner = Simplifier::new(simplifier.algebra, simplifier.facts);
    inner.define(variable, Rc::new(value.clone()));
    let substituted = inner.substituted(poly).unwrap_or_else(|| poly.clone());
    normal_form::normalise(&mut inner, &substituted)
}
