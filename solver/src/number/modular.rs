//! Powers modulo a small number.
//!
//! Write m = a·c, where the primes of a divide the base b and those of c do not. From some exponent
//! on b^n is 0 modulo a, and modulo c it repeats with the multiplicative order of b. So b^n mod m
//! is periodic from that exponent on.

use super::primes::factorise;
use super::{Int, modulo};
use crate::limits::meter;
use dashu_base::Gcd;

/// Products of two residues fit in a `u64`.
pub const MAX_MODULUS: u64 = 1 << 32;

pub fn small_modulus(value: &Int) -> Option<u64> {
    u64::try_from(value).ok().filter(|modulus| (1..=MAX_MODULUS).contains(modulus))
}

pub fn residue(value: &Int, modulus: u64) -> u64 {
    modulo(value, &modulus.into()).try_into().unwrap_or_default()
}

pub fn pow(base: u64, mut exponent: u64, modulus: u64) -> u64 {
    let (mut result, mut square) = (1 % modulus, base % modulus);
    while exponent > 0 {
        if exponent & 1 == 1 {
            result = result * square % modulus;
        }
        square = square * square % modulus;
        exponent >>= 1;
    }
    result
}

pub fn lcm(left: u64, right: u64) -> Option<u64> {
    (left / left.gcd(right)).checked_mul(right)
}

/// The exponent from which all powers of `base` are congruent, if there is one. Unlike
/// [`Cycle::new`] it does not factorise, so the simplifier can ask for every remainder.
pub fn constant_from(base: u64, modulus: u64) -> Option<u64> {
    meter::charge(8 * modulus.ilog2() as usize);
    // A prime divides the modulus at most this often.
    (0..=u64::from(modulus.ilog2())).find(|&n| pow(base, n, modulus) == pow(base, n + 1, modulus))
}

/// b^n = b^(n + period) modulo m for all n ≥ start.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Cycle {
    pub start: u64,
    pub period: u64,
}

impl Cycle {
    /// For one base, or with `None` for every base.
    pub fn new(base: Option<u64>, modulus: u64) -> Self {
        let mut cycle = Self { start: 0, period: 1 };
        for (prime, multiplicity) in factorise(modulus) {
            let part = prime.pow(multiplicity);
            if base.is_none_or(|base| base % prime == 0) {
                let vanishes = |&n: &u64| pow(base.unwrap_or(prime), n, part) == 0;
                let start = (1..=multiplicity.into()).find(vanishes);
                cycle.start = cycle.start.max(start.unwrap_or(multiplicity.into()));
            }
            if base.is_none_or(|base| base % prime != 0) {
                let totient = part / prime * (prime - 1);
                let period = base.map_or(totient, |base| order(base, part, totient));
                cycle.period = cycle.period / cycle.period.gcd(period) * period;
            }
        }
        cycle
    }

    /// The least exponent from `start` on that is congruent to `residue`.
    pub fn exponent(self, residue: u64) -> u64 {
        self.start + (residue + self.period - self.start % self.period) % self.period
    }
}

/// The order divides the totient, by Euler's theorem.
fn order(base: u64, modulus: u64, totient: u64) -> u64 {
    meter::charge(16 * modulus.ilog2() as usize);
    factorise(totient).into_iter().fold(totient, |mut order, (prime, _)| {
        while order.is_multiple_of(prime) && pow(base, order / prime, modulus) == 1 {
            order /= prime;
        }
        order
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn powers_become_constant_just_if_their_period_is_one() {
        for modulus in 1..=130 {
            for base in 0..modulus {
                let Cycle { start, period } = Cycle::new(Some(base), modulus);
                assert_eq!(constant_from(base, modulus), (period == 1).then_some(start));
            }
        }
    }

    #[test]
    fn powers_repeat_as_their_cycle_says() {
        for modulus in 1..=130 {
            for base in 0..modulus {
                for cycle in [Cycle::new(Some(base), modulus), Cycle::new(None, modulus)] {
                    let mut power = pow(base, cycle.start, modulus);
                    for n in cycle.start..cycle.start + 2 * cycle.period {
                        assert_eq!(pow(base, cycle.exponent(n % cycle.period), modulus), power);
                        power = power * base % modulus;
                    }
                }
            }
        }
    }
}
