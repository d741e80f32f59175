//! Solves p(x) mod m = r for a polynomial in one term, a prime of m at a time (Hensel).
//!
//! A root modulo d·q is one modulo d as well. So it is a root modulo d plus one of q multiples of d,
//! and all of those are tried.

use crate::algebra::{Constraint, Poly, Relation, Simplifier};
use crate::number::primes::smallest_factor;
use crate::number::{self, Int};
use crate::term::{Op, Term};

const MAX_PRIME: u64 = 1 << 10;
const MAX_ROOTS: usize = 32;

pub fn solve(simplifier: &mut Simplifier, constraint: &Constraint) -> Option<Term> {
    let (poly, modulus) = simplifier.algebra.operands(constraint.form.as_leaf()?, Op::Mod)?;
    let (modulus, unknown) = (modulus.as_constant()?, poly.leaves().next()?);
    let is_remainder = Int::ZERO <= constraint.bound && constraint.bound < *modulus;
    let is_polynomial = poly.degree() > 1 && poly.leaves().all(|leaf| leaf == unknown);
    (constraint.relation == Relation::Equal && is_remainder && is_polynomial).then_some(())?;
    let roots = roots(&(*poly).clone().plus_constant(-&constraint.bound), modulus)?;
    let terms = &mut *simplifier.algebra.terms;
    let remainder = terms.modulo(unknown, modulus);
    let classes: Vec<Term> = roots.into_iter().map(|root| terms.eq(remainder, root)).collect();
    Some(terms.or(&classes))
}

fn roots(poly: &Poly, modulus: &Int) -> Option<Vec<Int>> {
    let (mut roots, mut done) = (vec![Int::ZERO], Int::ONE);
    while done != *modulus && !roots.is_empty() {
        let prime = u64::try_from(smallest_factor(&(modulus / &done), MAX_PRIME)?).ok();
        let prime = prime.filter(|&prime| prime <= MAX_PRIME)?;
        let next = &done * prime;
        let is_root = |x: &Int| {
            let value: Int = poly.all_terms().map(|(monomial, c)| c * x.pow(monomial.len())).sum();
            number::modulo(&value, &next).is_zero()
        };
        let lifted = roots.iter().flat_map(|root| (0..prime).map(|digit| &done * digit + &*root));
        roots = lifted.filter(is_root).take(MAX_ROOTS + 1).collect();
        (roots.len() <= MAX_ROOTS).then_some(())?;
        done = next;
    }
    Some(roots)
}
