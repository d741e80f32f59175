//! Factors of numbers beyond trial division, by the Miller–Rabin test and Pollard's rho method.

use super::primes::smallest_factor;
use super::{Int, exp_modulo, product_modulo};
use crate::limits::meter;
use std::collections::BTreeMap;

/// No composite number below 2^81 passes the test for all of these (Sorenson and Webster, 2017).
const WITNESSES: [u8; 13] = [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37, 41];
pub const PROVEN_PRIME_BITS: usize = 81;

const MAX_BITS: usize = 1 << 11;
const MAX_TRIAL_DIVISOR: u64 = 1 << 8;
const STEPS_PER_GCD: usize = 32;

/// Each factor with its multiplicity. Those of up to [`PROVEN_PRIME_BITS`] bits are prime, and the
/// others very likely so.
pub type LikelyPrimes = BTreeMap<Int, usize>;

/// The factors of `number` > 0, unless they take much more than `work`.
pub fn likely_primes(number: &Int, work: u64) -> Option<LikelyPrimes> {
    let limit = meter::spent().saturating_add(work);
    let (mut primes, mut open) = (LikelyPrimes::new(), vec![number.clone()]);
    while let Some(part) = open.pop() {
        if part.is_one() {
            continue;
        }
        let factor = match smallest_factor(&part, MAX_TRIAL_DIVISOR) {
            Some(factor) => factor,
            None if part.bits() > MAX_BITS => return None,
            None if is_likely_prime(&part) => part.clone(),
            None => (1..=3).find_map(|shift| rho(&part, shift, limit))?,
        };
        if factor == part {
            *primes.entry(part).or_default() += 1;
        } else {
            open.extend([part / &factor, factor]);
        }
    }
    Some(primes)
}

/// Carmichael's λ: every unit modulo the product of `primes` is 1 to this power.
pub fn universal_exponent(primes: &LikelyPrimes) -> Int {
    primes.iter().fold(Int::ONE, |exponent, (prime, &multiplicity)| {
        let is_halved = *prime == Int::from(2) && multiplicity > 2;
        let own = prime.pow(multiplicity - 1 - usize::from(is_halved)) * (prime - 1);
        &own / exponent.gcd(&own) * exponent
    })
}

/// `number` is odd and larger than the witnesses.
fn is_likely_prime(number: &Int) -> bool {
    let minus_one = number - 1u8;
    let (mut odd, mut twos) = (minus_one.clone(), 0);
    while !odd.is_odd() {
        (odd, twos) = (odd >> 1, twos + 1);
    }
    WITNESSES.into_iter().all(|witness| {
        let first = exp_modulo(&witness.into(), &odd, number);
        let square = |root: &Int| Some(product_modulo(root, root, number));
        first.is_one()
            || std::iter::successors(Some(first), square).take(twos).any(|it| it == minus_one)
    })
}

/// A proper factor. The sequence x ↦ x² + shift repeats sooner modulo that than modulo `number`.
fn rho(number: &Int, shift: u8, limit: u64) -> Option<Int> {
    let next = |x: &Int| product_modulo(x, x, number) + shift;
    let (mut slow, mut fast) = (Int::from(2), Int::from(2));
    while meter::spent() < limit {
        let gaps: [Int; STEPS_PER_GCD] = std::array::from_fn(|_| {
            (slow, fast) = (next(&slow), next(&next(&fast)));
            (&slow - &fast).abs()
        });
        let product = gaps.iter().fold(Int::ONE, |all, gap| product_modulo(&all, gap, number));
        if !product.gcd(number).is_one() {
            return gaps.iter().map(|gap| gap.gcd(number)).find(|it| !it.is_one() && it != number);
        }
    }
    None
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::number::primes::factorise;

    #[test]
    fn the_factors_are_those_of_trial_division() {
        let mut rng = fastrand::Rng::with_seed(0);
        // The first two pass the test for 2, 3, 5 and 7, and for all primes up to 17.
        let hard = [3_215_031_751, 341_550_071_728_321, 1, 257 * 257, 65_537 * 65_537];
        for number in hard.into_iter().chain((0..300).map(|_| rng.u64(1..1 << 34))) {
            let expected = factorise(number).into_iter().map(|(p, k)| (p.into(), k as usize));
            assert_eq!(likely_primes(&number.into(), 1 << 24), Some(expected.collect()));
        }
    }
}
