//! Chooses the moduli for which to read an equation.

use crate::algebra::{Algebra, Poly};
use crate::number::Int;
use crate::number::modular::small_modulus;
use crate::number::primes::{powers_up_to, prime_powers, prime_powers_up_to};
use crate::term::{Op, Term};
use std::collections::{BTreeMap, BTreeSet};

/// The search tries the prime powers up to a bound that grows with the work allowed.
const WORK_PER_SEARCHED_MODULUS: u64 = 480;
const MAX_SEARCHED_MODULUS: u64 = 50_000;
/// Powers of the bases' primes rule out small exponents, and are tried up to this size.
const MAX_BASE_POWER: u64 = 1 << 24;

/// For each variable outside the powers, the largest modulus that makes its terms vanish, and the
/// one that does so for all of them, each with its prime powers.
pub fn from_coefficients(algebra: &Algebra, poly: &Poly) -> BTreeSet<u64> {
    let mut gcds: BTreeMap<Option<Term>, Int> = BTreeMap::new();
    for (monomial, coefficient) in poly.terms() {
        for &leaf in monomial.iter().filter(|&&leaf| algebra.terms.op(leaf) != Op::Exp) {
            for key in [None, Some(leaf)] {
                let gcd = gcds.entry(key).or_insert_with(|| coefficient.abs());
                *gcd = gcd.gcd(coefficient);
            }
        }
    }
    let whole = gcds.values().filter_map(small_modulus);
    whole.flat_map(|modulus| prime_powers(modulus).chain([modulus])).collect()
}

/// Lists the small prime powers once for all equations.
#[derive(Default)]
pub struct Candidates(Option<Vec<u64>>);

impl Candidates {
    /// Moduli that the equation `poly` = 0 does not name.
    pub fn moduli(&mut self, algebra: &mut Algebra, poly: &Poly) -> BTreeSet<u64> {
        // A variable that stands alone can make up any residue modulo what its coefficient lacks.
        if poly.terms().iter().any(|term| poly.lone_variable(algebra.terms, &term.0).is_some()) {
            return BTreeSet::new();
        }
        let bound = (algebra.work_left() / WORK_PER_SEARCHED_MODULUS).min(MAX_SEARCHED_MODULUS);
        let small = self.0.get_or_insert_with(|| prime_powers_up_to(bound).collect());
        let mut moduli: BTreeSet<u64> = small.iter().copied().filter(|&m| m <= bound).collect();
        for leaf in poly.leaves() {
            let base = algebra.operands(leaf, Op::Exp).and_then(|(b, _)| b.as_constant().cloned());
            let primes = base.and_then(|base| algebra.factoriser.factors(&base.abs()));
            for &(prime, _) in primes.as_deref().unwrap_or_default() {
                moduli.extend(powers_up_to(prime, MAX_BASE_POWER));
            }
        }
        moduli
    }
}
