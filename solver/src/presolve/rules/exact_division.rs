//! Finds divisions that leave no remainder, and multiplies them away.
//!
//! A numeral divides a term if the term vanishes in every residue class of its variables. And
//! (a - r)^k divides p(a) if r is a k-fold root of p: for fixed natural exponents p is an integer
//! polynomial in a, and dividing by a monic polynomial keeps the coefficients integral.
//!
//! (3^n - 1) div 2 ≤ x ⟺ 3^n - 1 ≤ 2·x

use crate::algebra::{Constraint, Poly, degrees};
use crate::number::Int;
use crate::number::modular::small_modulus;
use crate::presolve::sieve::{MAX_UNKNOWNS, Sieve, compile};
use crate::simplify::Simplifier;
use crate::term::{Op, Term};
use std::collections::BTreeSet;
use std::rc::Rc;

pub fn rewrite(simplifier: &mut Simplifier, constraint: &Constraint) -> Option<Term> {
    let Constraint { form, relation, .. } = constraint;
    let terms = &*simplifier.algebra.terms;
    let divisions = form.leaves().filter(|&leaf| matches!(terms.op(leaf), Op::Div | Op::Mod));
    let mut result: Option<Poly> = None;
    for leaf in BTreeSet::from_iter(divisions) {
        let current = result.clone().unwrap_or_else(|| constraint.difference());
        result = without(simplifier, &current, leaf, relation.is_order()).or(result);
    }
    Some(simplifier.algebra.compare(result?, *relation))
}

/// `poly` without the division `leaf`, times a factor that is not 0, and positive if `keep_sign`.
fn without(simplifier: &mut Simplifier, poly: &Poly, leaf: Term, keep_sign: bool) -> Option<Poly> {
    let op = simplifier.algebra.terms.op(leaf);
    let (dividend, divisor) = simplifier.algebra.operands(leaf, op)?;
    if !simplifier.is_nonzero(&divisor)
        || (op == Op::Div && keep_sign && !simplifier.range(&divisor).is_positive())
    {
        return None;
    }
    let rest = match divisor.as_constant() {
        Some(divisor) => Poly::constant(constant_residue(simplifier, &dividend, divisor)?),
        None => congruent_without_powers(simplifier, &dividend, &divisor)?,
    };
    let remainder = simplifier.division(Op::Mod, &rest, &divisor);
    match op {
        Op::Mod => poly.with_fraction(leaf, &remainder, &Poly::constant(1)),
        _ => poly.with_fraction(leaf, &dividend.minus(&remainder), &divisor),
    }
}

/// The remainder of `poly` by `divisor`, if it is the same wherever the facts hold.
fn constant_residue(simplifier: &mut Simplifier, poly: &Poly, divisor: &Int) -> Option<u64> {
    let (term, modulus) = (simplifier.algebra.term(poly), small_modulus(divisor)?);
    let circuit =
        compile(simplifier.algebra, &mut Vec::new(), |compiler| compiler.residue(term, modulus))?;
    let value = circuit.body.at(&[0; MAX_UNKNOWNS]);
    // Most terms vary, and show it at once.
    let varies = (1..4)
        .any(|step| circuit.body.at(&std::array::from_fn(|i| step * (i as u64 + 1))) != value);
    let unguarded = |&(exponent, start): &(Term, u64)| {
        !simplifier.range(&simplifier.algebra.poly(exponent)).is_at_least(&start.into())
    };
    if varies || circuit.guards.iter().any(unguarded) {
        return None;
    }
    let mut is_constant = true;
    Sieve::default().visit(simplifier.algebra, &circuit, |tuple| {
        is_constant &= circuit.body.at(tuple) == value
    })?;
    is_constant.then_some(value)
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
    if !terms.is_var(variable) || !sign.is_unit() {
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
    let mut inner = Simplifier::new(simplifier.algebra, simplifier.facts, simplifier.powers);
    inner.define(variable, Rc::new(value.clone()));
    let substituted = inner.substituted(poly).unwrap_or_else(|| poly.clone());
    inner.normalised(&substituted)
}
