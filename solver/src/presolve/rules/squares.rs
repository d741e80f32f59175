//! Bounds two squares whose difference is bounded and not 0.
//!
//! A² - B² = (|A| - |B|)·(|A| + |B|), and the first factor is not 0. So |A| + |B| is at most the
//! magnitude of the difference. An equation a·y² + b·y + s·M = c, for a square M, has that shape
//! after multiplying by 4·a, if -a·s is a square.
//!
//! x·x - y·y = 5 ⟹ x·x ≤ 100

use crate::algebra::{Atom, Constraint, Poly, Range, Relation, degrees};
use crate::number::{self, Int};
use crate::simplify::Simplifier;
use crate::term::{Op, Term};

/// A monomial times `factor` is a square, unless one of the `exceptions` holds.
struct Square {
    factor: Int,
    exceptions: Vec<Term>,
}

pub fn consequences(simplifier: &mut Simplifier, fact: &Constraint) -> Option<Vec<Atom>> {
    let (form, facts) = (&*fact.form, simplifier.facts);
    let range = &facts.domain(form).filter(|_| (2..=3).contains(&form.len()))?.range;
    range.width()?;
    let mut found = Vec::new();
    for (monomial, scale) in form.terms() {
        for own in as_square(simplifier, monomial) {
            found.extend(bound(simplifier, form, range, (monomial, scale), own).map(Atom::Formula));
        }
    }
    Some(found)
}

/// A bound on the term `scale·monomial` of `form`, if the other terms make a square.
fn bound(
    simplifier: &mut Simplifier,
    form: &Poly,
    range: &Range,
    (monomial, scale): (&[Term], &Int),
    own: Square,
) -> Option<Term> {
    let others = form.minus(&Poly::monomial(monomial, scale.clone()));
    let (square, a, b) = match others.terms() {
        [(square, a)] => (square, a, Int::ZERO),
        [(root, b), (square, a)] if square[..] == [&root[..], root].concat() => {
            (square, a, b.clone())
        }
        _ => return None,
    };
    let other = as_square(simplifier, square).into_iter().find(|other| {
        let product = -(a * &other.factor * scale * &own.factor);
        product > Int::ZERO && is_square(&product)
    })?;
    let multiplier = a * other.factor * 4;
    let difference = range.scaled(&multiplier).plus(&Range::point(&b * &b));
    if difference.contains(&Int::ZERO) {
        return None;
    }
    let most = difference.abs().high?.pow(2) / (multiplier * scale).abs();
    let algebra = &mut *simplifier.algebra;
    let bound =
        algebra.compare(Poly::monomial(monomial, Int::ONE).plus_constant(-most), Relation::AtMost);
    Some(algebra.terms.or(&[own.exceptions, other.exceptions, vec![bound]].concat()))
}

fn is_square(natural: &Int) -> bool {
    number::root(natural, 2).pow(2) == *natural
}

/// The ways in which `monomial` is a square, up to a factor. A power has one for each parity.
fn as_square(simplifier: &mut Simplifier, monomial: &[Term]) -> Vec<Square> {
    let always = || vec![Square { factor: Int::ONE, exceptions: Vec::new() }];
    let mut odd = degrees(monomial).filter(|(_, degree)| degree % 2 == 1);
    let Some((leaf, _)) = odd.next() else { return always() };
    let power = simplifier.algebra.operands(leaf, Op::Exp).filter(|_| odd.next().is_none());
    let Some((base, exponent)) = power else { return Vec::new() };
    let Some(base) = base.as_constant().filter(|&base| *base > Int::ZERO) else {
        return Vec::new();
    };
    if is_square(base) {
        return always();
    }
    let is_even = simplifier.divisibility(&Poly::constant(2), &exponent);
    let cases = [(Int::ONE, simplifier.algebra.terms.not(is_even)), (base.clone(), is_even)];
    let possible = cases.into_iter().filter(|(_, exception)| *exception != Term::TRUE);
    possible.map(|(factor, exception)| Square { factor, exceptions: vec![exception] }).collect()
}
