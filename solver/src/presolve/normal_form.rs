//! The exponential normal form, in which equal products of powers become the same monomial.
//!
//! It treats exp(b, e) as b^|e|, where |e| is e or -e if the facts give the sign and a leaf of its
//! own otherwise. All exponents are then natural, so these laws hold, also for a base of 0:
//! (a·b)^m = a^m·b^m, b^m·b^n = b^(m + n), and b^(m + k) = b^k·b^m for a numeral k ≥ 0.

use super::exact_division;
use crate::algebra::{Constraint, Monomial, Poly, Simplifier, Sum, degrees};
use crate::primes::try_factorise;
use crate::recursion::deep;
use crate::term::{IBig, Map, Op, Set, Term};
use dashu_base::Abs;
use std::collections::BTreeMap;

/// A formula that means the same as `constraint` and has fewer powers or quotients.
pub fn rewrite(simplifier: &mut Simplifier, constraint: &Constraint) -> Option<Term> {
    let original = constraint.difference();
    let cleared = exact_division::clear(simplifier, &original, constraint.relation.is_order());
    let current = cleared.as_ref().unwrap_or(&original);
    let before = kinds_of_powers(simplifier, current);
    let cancelled = (before > 1).then(|| normalise(simplifier, current)).flatten();
    let simpler =
        cancelled.filter(|poly| kinds_of_powers(simplifier, poly) < before).or(cleared)?;
    Some(simplifier.algebra.compare(simpler, constraint.relation))
}

/// How many different products of powers the monomials have.
fn kinds_of_powers(simplifier: &Simplifier, poly: &Poly) -> usize {
    let is_power = |leaf: &Term| simplifier.algebra.terms.op(*leaf) == Op::Exp;
    let powers =
        |monomial: &Monomial| monomial.iter().copied().filter(is_power).collect::<Monomial>();
    let kinds = poly.terms().iter().map(|(monomial, _)| powers(monomial));
    kinds.filter(|kind| !kind.is_empty()).collect::<Set<_>>().len()
}

/// `factor` times each base to its natural exponent.
struct Product {
    factor: Poly,
    exponents: BTreeMap<Term, Poly>,
}

pub fn normalise(simplifier: &mut Simplifier, poly: &Poly) -> Option<Poly> {
    normalise_together(simplifier, &[poly])?.pop()
}

fn normalise_together(simplifier: &mut Simplifier, polys: &[&Poly]) -> Option<Vec<Poly>> {
    let mut products = Vec::new();
    for (index, poly) in polys.iter().enumerate() {
        for (monomial, coefficient) in poly.all_terms() {
            products.push((index, decompose(simplifier, monomial, coefficient)?));
        }
    }
    let exponents: Vec<&Poly> =
        products.iter().flat_map(|(_, product)| product.exponents.values()).collect();
    if simplifier.algebra.is_exhausted() {
        return None;
    }
    if exponents.iter().any(|exponent| kinds_of_powers(simplifier, exponent) > 0) {
        let normal = deep(|| normalise_together(simplifier, &exponents))?;
        let exponents = products.iter_mut().flat_map(|(_, product)| product.exponents.values_mut());
        exponents.zip(normal).for_each(|(exponent, normal)| *exponent = normal);
    }
    // Exponents of one base that differ by a constant are all shifted to the least of them.
    let core =
        |base: Term, exponent: &Poly| (base, exponent.clone().plus_constant(-&exponent.constant));
    let mut least: Map<(Term, Poly), IBig> = Map::default();
    for (&base, exponent) in products.iter().flat_map(|(_, product)| &product.exponents) {
        let known = least.entry(core(base, exponent)).or_insert_with(|| exponent.constant.clone());
        *known = known.clone().min(exponent.constant.clone());
    }
    let mut sums: Vec<Sum> = polys.iter().map(|_| Sum::default()).collect();
    for (index, Product { mut factor, exponents }) in products {
        for (base, exponent) in exponents {
            let shift = &exponent.constant - &least[&core(base, &exponent)];
            let base = simplifier.algebra.poly(base);
            factor = factor.times(&base.pow(usize::try_from(&shift).ok()?)?)?;
            factor = factor.times(&simplifier.power(&base, &exponent.plus_constant(-shift)))?;
        }
        simplifier.algebra.spend(4 * factor.terms().len());
        sums[index].add(&IBig::ONE, &factor);
    }
    Some(sums.into_iter().map(Sum::finish).collect())
}

fn decompose(
    simplifier: &mut Simplifier,
    monomial: &[Term],
    coefficient: &IBig,
) -> Option<Product> {
    let mut product =
        Product { factor: Poly::constant(coefficient.clone()), exponents: BTreeMap::new() };
    for &leaf in monomial {
        let Some((base, exponent)) = simplifier.algebra.operands(leaf, Op::Exp) else {
            product.factor = product.factor.times(&Poly::leaf(leaf))?;
            continue;
        };
        let exponent = simplifier.magnitude(&exponent);
        let (scale, parts) = factors(&base);
        if scale < IBig::ZERO {
            product.factor = product.factor.times(&simplifier.alternating(&exponent))?;
        }
        for (part, multiplicity) in primes(scale.abs()).into_iter().chain(parts) {
            let total = product.exponents.entry(simplifier.algebra.term(&part)).or_default();
            *total = total.plus_times(&multiplicity.into(), &exponent);
        }
    }
    // A numeral exponent is what is left of n + (k - n), and belongs to the factor.
    let numerals: BTreeMap<Term, Poly>;
    (numerals, product.exponents) =
        product.exponents.into_iter().partition(|(_, e)| e.as_constant().is_some());
    for (base, exponent) in numerals {
        let power = simplifier.power(&simplifier.algebra.poly(base), &exponent);
        product.factor = product.factor.times(&power)?;
    }
    Some(product)
}

/// `base` as a number times polynomials with multiplicities.
fn factors(base: &Poly) -> (IBig, Vec<(Poly, usize)>) {
    if let Some(value) = base.as_constant() {
        return (value.clone(), Vec::new());
    }
    let (form, scale, offset) = base.clone().into_form();
    match form.terms() {
        [(monomial, _)] if offset.is_zero() => {
            (scale, degrees(monomial).map(|(leaf, degree)| (Poly::leaf(leaf), degree)).collect())
        }
        _ if (&offset % &scale).is_zero() => {
            let shifted = form.plus_constant(offset / &scale);
            (scale, vec![(shifted, 1)])
        }
        _ if base.leads_negative() => (IBig::NEG_ONE, vec![(base.negated(), 1)]),
        _ => (IBig::ONE, vec![(base.clone(), 1)]),
    }
}

fn primes(number: IBig) -> Vec<(Poly, usize)> {
    match try_factorise(&number) {
        Some(primes) => {
            primes.iter().map(|&(prime, k)| (Poly::constant(prime), k as usize)).collect()
        }
        None => vec![(Poly::constant(number), 1)],
    }
}
