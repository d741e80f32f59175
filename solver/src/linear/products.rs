//! Multiplies rows by factors: if r ≥ 0 and x ≥ a, then r·(x - a) ≥ 0.
//!
//! A product is kept only if it relates monomials that occur anyway, apart from at most one.

use super::Columns;
use crate::algebra::{Monomial, Poly, Sum};
use crate::number::Int;
use crate::simplify::Simplifier;
use crate::term::{Map, Term};
use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

/// They have at most `room` monomials that `columns` lacks.
pub fn products(
    simplifier: &mut Simplifier,
    columns: &Columns,
    naturals: &[Poly],
    room: usize,
) -> Vec<Poly> {
    let is_product = |monomial: &&Monomial| monomial.len() > 1;
    let mut factors: Vec<Term> = columns.0.iter().filter(is_product).flatten().copied().collect();
    factors.sort_unstable();
    factors.dedup();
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
