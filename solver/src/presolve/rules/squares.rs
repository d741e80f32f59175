//! Bounds two squares whose difference is bounded and not 0.
//!
//! A² - B² = (|A| - |B|)·(|A| + |B|), and the first factor is not 0. So |A| + |B| is at most the
//! magnitude of the difference. An equation a·y² + b·y + s·M = c, for a square M, has that shape
//! after multiplying by 4·a, if -a·s is a square.

use super::Bound;
use crate::algebra::{Monomial, Poly, Range, Simplifier, degrees};
use crate::number::{self, Int};
use crate::term::{Op, Term};

pub fn bounds(simplifier: &mut Simplifier, form: &Poly, range: &Range) -> Vec<Bound> {
    if !(2..=3).contains(&form.len()) || range.width().is_none() {
        return Vec::new();
    }
    let bound = |(monomial, c): &(Monomial, Int)| of_square(simplifier, form, range, monomial, c);
    form.terms().iter().filter_map(bound).collect()
}

/// A bound on the term `scale·monomial` of `form`, if the other terms make a square.
fn of_square(
    simplifier: &mut Simplifier,
    form: &Poly,
    range: &Range,
    monomial: &[Term],
    scale: &Int,
) -> Option<Bound> {
    let others = form.minus(&Poly::monomial(monomial, scale.clone()));
    let (square, a, b) = match others.terms() {
        [(square, a)] => (square, a, Int::ZERO),
        [(root, b), (square, a)] if square[..] == [&root[..], root].concat() => {
            (square, a, b.clone())
        }
        _ => return None,
    };
    // With k·square a square A², and so B = k·scale·monomial, the difference is k·a·form.
    let a_part = a * non_square_part(simplifier, square)?;
    let product = -(&a_part * scale) * non_square_part(simplifier, monomial)?;
    let is_square = product > Int::ZERO && number::root(&product, 2).pow(2) == product;
    let multiplier = a_part * 4;
    let difference = range.scaled(&multiplier).plus(&Range::point(&b * &b));
    (is_square && !difference.contains(&Int::ZERO)).then_some(())?;
    let most = difference.abs().high?.pow(2) / (multiplier * scale).abs();
    Some((Poly::monomial(monomial, Int::ONE), Range::at_most(most)))
}

/// A number whose product with `monomial` is a square wherever the facts hold.
fn non_square_part(simplifier: &mut Simplifier, monomial: &[Term]) -> Option<Int> {
    let mut part = Int::ONE;
    for (leaf, _) in degrees(monomial).filter(|(_, degree)| degree % 2 == 1) {
        let (base, exponent) = simplifier.algebra.operands(leaf, Op::Exp)?;
        let base = base.as_constant().filter(|&base| *base > Int::ZERO)?;
        if number::root(base, 2).pow(2) != *base {
            let parity = simplifier.division(Op::Mod, &exponent, &Poly::constant(2));
            part *= if simplifier.range(&parity).as_point()?.is_zero() { &Int::ONE } else { base };
        }
    }
    Some(part)
}
