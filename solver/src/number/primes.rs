//! Small prime factors by wheel factorisation.

use super::Int;
use super::large_primes::{LikelyPrimes, likely_primes};
use crate::limits::meter;
use dashu_base::Gcd;
use rustc_hash::FxHashMap;
use std::rc::Rc;

/// Larger numbers take too long to split into primes.
pub const MAX_FACTORISED: u64 = 1 << 36;

/// 2, 3, 5, and then the numbers that none of those divides. Every prime is among them.
fn wheel() -> impl Iterator<Item = u64> {
    let gaps = [4, 2, 4, 2, 4, 6, 2, 6].into_iter().cycle();
    let spokes = gaps.scan(7, |next, gap| Some(std::mem::replace(next, *next + gap)));
    [2, 3, 5].into_iter().chain(spokes).inspect(|_| meter::charge(1))
}

/// The smallest prime factor of `number` > 1, if trial divisors up to `limit` can tell it.
pub fn smallest_factor(number: &Int, limit: u64) -> Option<Int> {
    wheel().take_while(|&divisor| divisor <= limit).find_map(|divisor| {
        if Int::from(divisor * divisor) > *number {
            Some(number.clone())
        } else {
            (number % divisor).is_zero().then(|| divisor.into())
        }
    })
}

/// The primes of `number` > 0 in ascending order, with their multiplicities.
pub fn factorise(mut number: u64) -> Vec<(u64, u32)> {
    let mut factors = Vec::new();
    for divisor in wheel() {
        if divisor * divisor > number {
            break;
        }
        let mut multiplicity = 0;
        while number.is_multiple_of(divisor) {
            number /= divisor;
            multiplicity += 1;
        }
        if multiplicity > 0 {
            factors.push((divisor, multiplicity));
        }
    }
    factors.extend((number > 1).then_some((number, 1)));
    factors
}

/// The primes of a number with their multiplicities.
pub type Factors = Rc<[(u64, u32)]>;

/// Factorises each number once.
#[derive(Default)]
pub struct Factoriser {
    small: FxHashMap<u64, Factors>,
    /// Or the work that was not enough.
    large: FxHashMap<Int, Result<LikelyPrimes, u64>>,
}

impl Factoriser {
    /// For any number that is positive and small enough.
    pub fn factors(&mut self, number: &Int) -> Option<Factors> {
        let number = u64::try_from(number).ok().filter(|n| (1..=MAX_FACTORISED).contains(n))?;
        Some(self.small.entry(number).or_insert_with(|| factorise(number).into()).clone())
    }

    /// [`likely_primes`], which after a failure is tried again only with far more work.
    pub fn likely_primes(&mut self, number: &Int, work: u64) -> Option<LikelyPrimes> {
        let is_open = |known: &Result<_, u64>| known.as_ref().is_err_and(|&spent| work / 4 > spent);
        if self.large.get(number).is_none_or(is_open) {
            self.large.insert(number.clone(), likely_primes(number, work).ok_or(work));
        }
        self.large[number].clone().ok()
    }

    /// `(r, i)` with the least r for which `number` > 1 is r^i.
    pub fn least_root(&mut self, number: &Int) -> Option<(u64, usize)> {
        let factors = self.factors(number)?;
        let degree = factors.iter().map(|&(_, multiplicity)| multiplicity).reduce(Gcd::gcd)?;
        let parts = factors.iter().map(|&(prime, multiplicity)| prime.pow(multiplicity / degree));
        Some((parts.product(), degree as usize))
    }
}

/// The pairwise coprime prime powers whose product is `number`.
pub fn prime_powers(number: u64) -> impl Iterator<Item = u64> {
    factorise(number).into_iter().map(|(prime, multiplicity)| prime.pow(multiplicity))
}

/// The powers of single primes up to `bound`, by the sieve of Eratosthenes.
pub fn prime_powers_up_to(bound: u64) -> impl Iterator<Item = u64> {
    meter::charge(bound as usize / 2);
    let mut is_composite = vec![false; bound as usize + 1];
    let mut powers = Vec::new();
    for number in 2..=bound {
        if !is_composite[number as usize] {
            is_composite.iter_mut().step_by(number as usize).for_each(|multiple| *multiple = true);
            powers.extend(powers_up_to(number, bound));
        }
    }
    powers.into_iter()
}

/// base, base², … up to `bound`, for base > 1.
pub fn powers_up_to(base: u64, bound: u64) -> impl Iterator<Item = u64> {
    let powers = std::iter::successors(Some(base), move |power| power.checked_mul(base));
    powers.take_while(move |&power| power <= bound)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_sieve_finds_the_numbers_with_one_prime() {
        for bound in [0, 1, 2, 49, 1000] {
            let mut sieved: Vec<u64> = prime_powers_up_to(bound).collect();
            sieved.sort_unstable();
            let factorised = (2..=bound).filter(|&number| factorise(number).len() == 1);
            assert_eq!(sieved, factorised.collect::<Vec<_>>());
        }
    }
}
