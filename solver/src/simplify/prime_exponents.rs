//! Writes a difference of two products of powers with numeral bases by its primes.

use super::Simplifier;
use crate::algebra::Poly;
use crate::number::Int;
use crate::term::Op;
use std::collections::BTreeMap;

/// The natural exponent of each prime.
type Side = BTreeMap<u64, Poly>;

impl Simplifier<'_, '_> {
    /// The positive term of `poly` and the negative one, if those are all.
    pub fn prime_exponents(&mut self, poly: &Poly) -> Option<[Side; 2]> {
        let mut parts = poly.all_terms();
        let (Some(first), Some(second), None) = (parts.next(), parts.next(), parts.next()) else {
            return None;
        };
        let ordered = if *first.1 > Int::ZERO { [first, second] } else { [second, first] };
        if *ordered[0].1 < Int::ZERO || *ordered[1].1 > Int::ZERO {
            return None;
        }
        let mut sides = [Side::new(), Side::new()];
        for (side, (monomial, coefficient)) in sides.iter_mut().zip(ordered) {
            let mut powers = vec![(coefficient.abs(), Poly::constant(1))];
            for &leaf in monomial {
                let (base, exponent) = self.algebra.operands(leaf, Op::Exp)?;
                powers.push((base.as_constant()?.clone(), self.magnitude(&exponent)));
            }
            for (base, exponent) in powers {
                for &(prime, multiplicity) in self.algebra.factoriser.factors(&base)?.iter() {
                    let total = side.entry(prime).or_default();
                    *total = total.plus_times(&multiplicity.into(), &exponent);
                }
            }
        }
        Some(sides)
    }
}
