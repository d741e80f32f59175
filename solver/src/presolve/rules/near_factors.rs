//! Bounds y where a polynomial with an integer root r equals c·q^n, for a prime q.
//!
//! The polynomial is (y - r)·g(y), and g(y) is congruent to R = g(r) modulo y - r. So one of the two
//! factors has q no more often than R has, if R is not 0. That factor then divides c·R.
//!
//! y·(y + 1) = 2^n ⟹ |y| ≤ 1 or |y + 1| ≤ 1

use crate::algebra::{Atom, Constraint, Poly, Range, Relation};
use crate::number::Int;
use crate::simplify::Simplifier;
use crate::term::Op;

const MAX_ROOT: i32 = 32;

pub fn consequences(simplifier: &mut Simplifier, fact: &Constraint) -> Option<Vec<Atom>> {
    let poly =
        (fact.relation == Relation::Equal && fact.form.degree() > 1).then(|| fact.difference())?;
    let algebra = &mut *simplifier.algebra;
    let power = poly.leaves().find(|&leaf| algebra.terms.op(leaf) == Op::Exp)?;
    let (scale, base) = (poly.coefficient(&[power])?, algebra.operands(power, Op::Exp)?.0);
    if algebra.factoriser.factors(&base.as_constant()?.abs())?.len() != 1 {
        return None;
    }
    let rest = poly.minus(&Poly::monomial(&[power], scale.clone()));
    let unknown = rest.leaves().next().filter(|&first| rest.leaves().all(|leaf| leaf == first))?;
    let mut coefficients = vec![Int::ZERO; rest.degree() + 1];
    rest.all_terms().for_each(|(monomial, c)| coefficients[monomial.len()] = c.clone());
    (-MAX_ROOT..=MAX_ROOT).find_map(|root| {
        let (cofactor, value) = divided(&coefficients, root);
        let slope =
            value.is_zero().then(|| divided(&cofactor, root).1).filter(|slope| !slope.is_zero())?;
        let term = |(degree, c): (usize, Int)| Poly::monomial(&vec![unknown; degree], c);
        let cofactor =
            cofactor.into_iter().enumerate().map(term).reduce(|sum, term| sum.plus(&term))?;
        let small = Range::within(Some((slope * scale).abs()));
        let cases = [Poly::leaf(unknown).plus_constant(-root), cofactor]
            .map(|factor| algebra.membership(&factor, &small));
        Some(vec![Atom::Formula(algebra.terms.or(&cases))])
    })
}

/// The quotient by y - root and the value at the root, by Horner's scheme. Low degrees come first.
fn divided(coefficients: &[Int], root: i32) -> (Vec<Int>, Int) {
    let (mut quotient, mut value) = (Vec::new(), Int::ZERO);
    for coefficient in coefficients.iter().rev() {
        quotient.push(value.clone());
        value = value * root + coefficient;
    }
    (quotient.into_iter().skip(1).rev().collect(), value)
}
