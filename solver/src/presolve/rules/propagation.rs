//! Derives bounds on single leaves, by solving a fact for each and taking the others' ranges.
//!
//! If y ≥ 2: x + y ≤ 5 ⟹ x ≤ 3

use crate::algebra::{Bound, Monomial, Poly, Range, degrees, monomial_quotient};
use crate::number::{self, Int};
use crate::simplify::Simplifier;
use crate::term::{Op, Term};

pub fn bounds(simplifier: &mut Simplifier, form: &Poly, range: &Range) -> Option<Vec<Bound>> {
    let mut found = Vec::new();
    if let Some(leaf) = form.as_leaf() {
        found.extend(residue_class(simplifier, leaf, range));
        found.extend(magnitude(simplifier, leaf, range));
    } else {
        summands(simplifier, form, range, &mut found);
    }
    Some(found)
}

/// Each summand is the whole minus the others.
fn summands(simplifier: &mut Simplifier, form: &Poly, whole: &Range, found: &mut Vec<Bound>) {
    let negated = |(monomial, c): &(Monomial, Int)| simplifier.monomial_range(monomial).scaled(&-c);
    let negated: Vec<Range> = form.terms().iter().map(negated).collect();
    let mut from_the_end = vec![Range::point(Int::ZERO)];
    for range in negated.iter().rev() {
        from_the_end.push(range.plus(&from_the_end[from_the_end.len() - 1]));
    }
    let mut before = whole.clone();
    for (index, (monomial, coefficient)) in form.terms().iter().enumerate() {
        let range = before.plus(&from_the_end[negated.len() - 1 - index]).unscaled(coefficient);
        before = before.plus(&negated[index]);
        match monomial[..] {
            _ if range == Range::ALL => {}
            [leaf] => found.push((Poly::leaf(leaf), range)),
            _ => factors(simplifier, monomial, range, found),
        }
    }
}

/// A factor is at most the product divided by the least that the other factors can be.
fn factors(simplifier: &mut Simplifier, monomial: &[Term], range: Range, found: &mut Vec<Bound>) {
    let range = range.meet(&simplifier.monomial_range(monomial));
    for (leaf, degree) in degrees(monomial) {
        let others = monomial_quotient(monomial, &vec![leaf; degree]).unwrap_or_default();
        let others = simplifier.monomial_range(&others);
        let least = others.abs().smallest();
        if least.is_zero() && range.contains(&Int::ZERO) {
            continue;
        }
        let limit =
            range.abs().high.map(|most| number::root(&(most / least.max(Int::ONE)), degree));
        let mut bound = Range::within(limit);
        if degree % 2 == 1 && others.is_natural() && range.is_positive() {
            bound = bound.meet(&Range::at_least(1));
        }
        found.push((Poly::leaf(leaf), bound));
    }
}

/// If |x| ≤ c, then -c ≤ x ≤ c.
fn magnitude(simplifier: &Simplifier, leaf: Term, range: &Range) -> Option<Bound> {
    let algebra = &*simplifier.algebra;
    let limit = range.high.clone().filter(|_| algebra.terms.op(leaf) == Op::Abs)?;
    let inner = algebra.poly(algebra.terms.args(leaf)[0]);
    inner.is_linear_in_one_leaf().then(|| ((*inner).clone(), Range::within(Some(limit))))
}

/// If (x + c) mod m = r, the bounds of x move inwards to the next numbers of that class.
fn residue_class(simplifier: &mut Simplifier, leaf: Term, range: &Range) -> Option<Bound> {
    let (dividend, modulus) = simplifier.algebra.operands(leaf, Op::Mod)?;
    let modulus = modulus.as_constant().filter(|modulus| !modulus.is_zero())?;
    let member = range.clone().meet(&simplifier.leaf_range(leaf)).as_point()? - &dividend.constant;
    let inner = dividend.shifted_leaf()?;
    let Range { low, high } = simplifier.leaf_range(inner);
    let low = low.map(|low| number::modulo(&(&member - &low), modulus) + low);
    let high = high.map(|high| &high - number::modulo(&(&high - &member), modulus));
    Some((Poly::leaf(inner), Range { low, high }))
}
