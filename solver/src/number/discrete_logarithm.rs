//! The exponents x for which b^x is congruent to a given number, where b is coprime to the modulus.

use super::large_primes::{PROVEN_PRIME_BITS, universal_exponent};
use super::primes::Factoriser;
use super::{Int, exp_modulo, modulo, product_modulo};
use crate::limits::meter;
use rustc_hash::FxHashMap;

/// The table of baby steps takes about this many bytes at most. More giant steps make up for it.
const MAX_TABLE_BYTES: u64 = 1 << 24;
const WORK_PER_LOOK_UP: usize = 3;

/// The powers of a unit.
pub struct Subgroup {
    pub base: Int,
    pub modulus: Int,
}

impl Subgroup {
    fn power(&self, exponent: &Int) -> Int {
        exp_modulo(&self.base, exponent, &self.modulus)
    }

    /// `value` over the power to the natural `exponent`.
    pub fn divided(&self, value: &Int, exponent: &Int) -> Int {
        product_modulo(value, &inverse(&self.power(exponent), &self.modulus), &self.modulus)
    }

    /// The least x > 0 with b^x = 1, and its primes, if `work` is enough for each factorisation.
    pub fn order(&self, factoriser: &mut Factoriser, work: u64) -> Option<(Int, Vec<Int>)> {
        let mut order = universal_exponent(&factoriser.likely_primes(&self.modulus, work)?);
        // So it does not matter whether the factors of the modulus are prime.
        if self.power(&order) != self.power(&Int::ZERO) {
            return None;
        }
        let mut primes: Vec<Int> = factoriser.likely_primes(&order, work)?.into_keys().collect();
        for prime in &primes {
            while (&order % prime).is_zero() && self.power(&(&order / prime)).is_one() {
                order /= prime;
            }
        }
        primes.retain(|prime| (&order % prime).is_zero());
        primes.iter().all(|prime| prime.bits() <= PROVEN_PRIME_BITS).then_some((order, primes))
    }

    /// The x below `order` with b^x = `target`, by Pohlig and Hellman: if x is known modulo d, and
    /// d·p divides the order, then x modulo d·p takes a search among p powers.
    pub fn logarithm(&self, target: &Int, order: &Int, primes: &[Int]) -> Option<Int> {
        let (mut known, mut period) = (Int::ZERO, Int::ONE);
        for prime in primes {
            let small = Self { base: self.power(&(order / prime)), modulus: self.modulus.clone() };
            while (order / &period % prime).is_zero() {
                let rest = self.divided(target, &known);
                let rest = exp_modulo(&rest, &(order / &period / prime), &self.modulus);
                known += &period * small.least_below(&rest, prime)?;
                period *= prime;
            }
        }
        (self.power(&known) == *target).then_some(known)
    }

    /// The least x below `count` with b^x = `target`, by baby steps and giant steps.
    pub fn least_below(&self, target: &Int, count: &Int) -> Option<Int> {
        let (stride, modulus) = (self.stride(count), &self.modulus);
        let (mut table, mut power) = (FxHashMap::default(), self.power(&Int::ZERO));
        for step in 0..stride {
            meter::charge(WORK_PER_LOOK_UP);
            let next = product_modulo(&power, &self.base, modulus);
            table.entry(std::mem::replace(&mut power, next)).or_insert(step);
        }
        let (back, mut rest, mut passed) = (inverse(&power, modulus), target.clone(), Int::ZERO);
        while passed < *count {
            meter::charge(WORK_PER_LOOK_UP);
            if let Some(&step) = table.get(&rest) {
                return Some(passed + step).filter(|found| found < count);
            }
            (rest, passed) = (product_modulo(&rest, &back, modulus), passed + stride);
        }
        None
    }

    /// About the most work that [`Self::least_below`] takes.
    pub fn work_below(&self, count: &Int) -> Int {
        let (stride, start) = (self.stride(count), meter::spent());
        product_modulo(&(&self.modulus - 1), &(&self.modulus - 1), &self.modulus);
        (count / stride + stride) * (meter::spent() - start + WORK_PER_LOOK_UP as u64)
    }

    fn stride(&self, count: &Int) -> u64 {
        let bytes_per_entry = 64 + self.modulus.bits() as u64 / 8;
        let root = u64::try_from(count).unwrap_or(u64::MAX).isqrt();
        (root + 1).min(MAX_TABLE_BYTES / bytes_per_entry)
    }
}

/// `unit` is coprime to `modulus`, which is positive.
pub fn inverse(unit: &Int, modulus: &Int) -> Int {
    modulo(&unit.gcd_with_cofactor(modulus).1, modulus)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn orders_and_logarithms_are_those_of_a_list_of_all_powers() {
        for (modulus, base) in (1..50).flat_map(|m| (-3..m).map(move |b| (Int::from(m), b))) {
            if !modulus.gcd(&base.into()).is_one() {
                continue;
            }
            let group = Subgroup { base: modulo(&base.into(), &modulus), modulus };
            let powers: Vec<Int> = (0..60).map(|x| group.power(&x.into())).collect();
            let (order, primes) = group.order(&mut Factoriser::default(), 0).unwrap();
            assert_eq!(order, (1..60).find(|&x| powers[x] == powers[0]).unwrap().into());
            for target in (0..).map(Int::from).take_while(|target| *target < group.modulus) {
                let least = powers.iter().position(|power| *power == target).map(Int::from);
                assert_eq!(group.logarithm(&target, &order, &primes), least);
                let count = Int::from(base + 3);
                assert_eq!(group.least_below(&target, &count), least.filter(|x| *x < count));
            }
        }
    }
}
