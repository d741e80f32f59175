//! Products of inequalities: if r ≥ 0 and x ≥ a, then r·(x - a) ≥ 0. Each result is at least 0.

use super::{Columns, slacks};
use crate::algebra::{Monomial, Poly, Sum, degrees, monomial_quotient};
use crate::number::Int;
use crate::simplify::Simplifier;
use crate::term::{Map, Term};
use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;
use std::collections::BTreeSet;

/// A monomial with more factors is bounded only by its range.
const MAX_BOUNDED_FACTORS: usize = 3;

/// The products of the bounds on a monomial's factors (McCormick).
pub fn of_bounds(simplifier: &mut Simplifier, monomial: &[Term]) -> Vec<Poly> {
    let mut found = Vec::new();
    let ways = if monomial.len() == 2 { 1 } else { MAX_BOUNDED_FACTORS };
    for (leaf, _) in degrees(monomial).take(ways).filter(|_| monomial.len() <= MAX_BOUNDED_FACTORS)
    {
        let rest = monomial_quotient(monomial, &[leaf]).unwrap_or_default();
        let [left, right] = [&[leaf][..], &rest].map(|factor| {
            Vec::from_iter(slacks(
                &Poly::monomial(factor, Int::ONE),
                &simplifier.monomial_range(factor),
            ))
        });
        found.extend(
            left.iter().flat_map(|left| right.iter().filter_map(|right| left.times(right))),
        );
    }
    if monomial.len() == 2 && monomial[0] == monomial[1] {
        // No integer lies between 0 and 1, or between -1 and 0.
        let (square, root) = (Poly::monomial(monomial, Int::ONE), Poly::leaf(monomial[0]));
        found.extend([square.plus(&root), square.minus(&root)]);
    }
    found
}

/// A product of a row and a factor is kept only if it relates monomials that occur anyway, apart
/// from at most one. In all they have at most `room` monomials that `columns` lacks.
pub fn of_rows(
    simplifier: &mut Simplifier,
    columns: &Columns,
    naturals: &[Poly],
    room: usize,
) -> Vec<Poly> {
    let is_product = |monomial: &&Monomial| monomial.len() > 1;
    let factors: BTreeSet<Term> = columns.0.iter().filter(is_product).flatten().copied().collect();
    let mut found = Vec::new();
    // The products with one new monomial, by its sign. They say nothing unless both signs occur.
    let mut waiting: IndexMap<Monomial, [Vec<Poly>; 2], FxBuildHasher> = IndexMap::default();
    for product in
        factors.into_iter().flat_map(|factor| by_factor(simplifier, columns, naturals, factor))
    {
        match product.terms().iter().find(|term| !columns.0.contains(&term.0)).cloned() {
            Some((new, c)) => {
                waiting.entry(new).or_default()[usize::from(c > Int::ZERO)].push(product)
            }
            None => found.push(product),
        }
    }
    let two_sided = waiting.into_values().filter(|sides| sides.iter().all(|side| !side.is_empty()));
    found.extend(two_sided.take(room).flatten().flatten());
    found
}

fn by_factor(
    simplifier: &mut Simplifier,
    columns: &Columns,
    naturals: &[Poly],
    factor: Term,
) -> Vec<Poly> {
    let Some(low) = simplifier.leaf_range(factor).low else { return Vec::new() };
    let (mut found, mut multiples) = (Vec::new(), Map::<&[Term], Poly>::default());
    for natural in naturals.iter().filter(|natural| natural.len() > 1) {
        let mut new = 0;
        for (monomial, _) in natural.terms() {
            let multiple = multiples.entry(monomial).or_insert_with(|| {
                simplifier.merged(&Poly::monomial(&[&monomial[..], &[factor]].concat(), Int::ONE))
            });
            new += multiple.terms().iter().filter(|term| !columns.0.contains(&term.0)).count();
        }
        if new <= 1 {
            let mut product = Sum::from(Poly::monomial(&[factor], natural.constant.clone()));
            natural
                .terms()
                .iter()
                .for_each(|(monomial, c)| product.add(c, &multiples[&monomial[..]]));
            product.add(&-&low, natural);
            found.push(product.finish());
        }
    }
    found
}
