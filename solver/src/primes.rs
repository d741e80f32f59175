//! Small prime factors by wheel factorisation.

use crate::term::IBig;

/// Larger numbers take too long to split into primes.
pub const MAX_FACTORISED: u64 = 1 << 36;

/// 2, 3, 5, and then the numbers that none of those divides. Every prime is among them.
fn wheel() -> impl Iterator<Item = u64> {
    let gaps = [4, 2, 4, 2, 4, 6, 2, 6].into_iter().cycle();
    let spokes = gaps.scan(7, |next, gap| Some(std::mem::replace(next, *next + gap)));
    [2, 3, 5].into_iter().chain(spokes)
}

/// The smallest prime factor of `number` > 1, if trial divisors up to `limit` can tell it.
pub fn smallest_factor(number: &IBig, limit: u64) -> Option<IBig> {
    wheel().take_while(|&divisor| divisor <= limit).find_map(|divisor| {
        if IBig::from(divisor * divisor) > *number {
            Some(number.clone())
        } else {
            (number % divisor == 0).then(|| divisor.into())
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

/// The pairwise coprime prime powers whose product is `number`.
pub fn prime_powers(number: u64) -> impl Iterator<Item = u64> {
    factorise(number).into_iter().map(|(prime, multiplicity)| prime.pow(multiplicity))
}
