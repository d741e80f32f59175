//! Solves a congruence in one unknown, a prime of the modulus at a time (Hensel).
//!
//! A polynomial repeats modulo d with period d. A power of a number that is coprime to d repeats with
//! Euler's φ(d). So a solution modulo d·q is one modulo d plus some periods, and all of those are tried.
//!
//! (x·x) mod 9 = 4 ⟹ x mod 9 is 2 or 7

use crate::algebra::{Atom, Constraint, Poly, Relation};
use crate::number::modular::small_modulus;
use crate::number::primes::smallest_factor;
use crate::number::{self, Int};
use crate::simplify::Simplifier;
use crate::term::{Op, Term};

const MAX_PRIME: u64 = 1 << 10;
const MAX_ROOTS: usize = 32;

/// An equation also holds modulo the divisor of one of its remainders.
pub fn consequences(simplifier: &mut Simplifier, fact: &Constraint) -> Option<Vec<Atom>> {
    let classes = |leaf| {
        let (dividend, modulus) = simplifier.algebra.operands(leaf, Op::Mod)?;
        let modulus = modulus.as_constant().filter(|&modulus| *modulus > Int::ONE)?;
        let poly = fact.difference().with_fraction(leaf, &dividend, &Poly::constant(1))?;
        classes(simplifier, &poly, modulus).map(Atom::Formula)
    };
    Some(
        fact.form
            .leaves()
            .filter(|_| fact.relation == Relation::Equal)
            .filter_map(classes)
            .collect(),
    )
}

/// What follows if `modulus` divides `poly`.
fn classes(simplifier: &mut Simplifier, poly: &Poly, modulus: &Int) -> Option<Term> {
    let leaf = poly.leaves().next().filter(|&first| poly.leaves().all(|leaf| leaf == first))?;
    let power = simplifier.algebra.operands(leaf, Op::Exp).and_then(|(base, exponent)| {
        let base = base.as_constant().filter(|base| base.gcd(modulus).is_one())?.clone();
        Some((base, simplifier.magnitude(&exponent)))
    });
    // Linear reasoning and the sieve have the other cases.
    if power.as_ref().map_or(poly.degree() <= 1, |_| small_modulus(modulus).is_some()) {
        return None;
    }
    let (roots, period) = roots(poly, power.as_ref().map(|power| &power.0), modulus)?;
    let unknown = power.map_or(leaf, |(_, exponent)| simplifier.algebra.term(&exponent));
    let terms = &mut *simplifier.algebra.terms;
    let remainder = terms.modulo(unknown, period);
    let classes: Vec<Term> = roots.into_iter().map(|root| terms.eq(remainder, root)).collect();
    Some(terms.or(&classes))
}

/// The values of the leaf, or of its exponent if it is a power of `base`, and their period.
fn roots(poly: &Poly, base: Option<&Int>, modulus: &Int) -> Option<(Vec<Int>, Int)> {
    let (mut roots, mut period, mut done) = (vec![Int::ZERO], Int::ONE, Int::ONE);
    while done != *modulus && !roots.is_empty() {
        let prime = u64::try_from(smallest_factor(&(modulus / &done), MAX_PRIME)?).ok();
        let prime = prime.filter(|&prime| prime <= MAX_PRIME)?;
        let digits = prime - u64::from(base.is_some() && !(&done % prime).is_zero());
        done *= prime;
        let is_root = |x: &Int| {
            let x = base.map_or_else(|| x.clone(), |base| number::exp_modulo(base, x, &done));
            let value: Int = poly.all_terms().map(|(monomial, c)| c * x.pow(monomial.len())).sum();
            (value % &done).is_zero()
        };
        let lifted =
            roots.iter().flat_map(|root| (0..digits).map(|digit| &period * digit + &*root));
        roots = lifted.filter(is_root).take(MAX_ROOTS + 1).collect();
        if roots.len() > MAX_ROOTS {
            return None;
        }
        period *= digits;
    }
    Some((roots, period))
}
