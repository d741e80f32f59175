//! Prime lemmas (prime). A prime divides a product only if it divides a factor, so for t ≠ 0 the
//! power s^t has the prime factors of s.

use super::{LemmaKind, Point};
use crate::number::Int;
use crate::number::primes::smallest_factor;
use crate::term::{Term, Terms};

/// Trial divisions, times the words of the number, that one lemma may cost.
const FACTORING_EFFORT: usize = 1 << 22;
/// No model can have a power too large to compute, so it is not worth stalling Z3 with large primes.
const SMALL_PRIMES: u8 = 16;

pub struct Prime;

impl LemmaKind for Prime {
    fn lemmas(&mut self, terms: &mut Terms, points: &[Point]) -> Vec<Term> {
        let lemma = |point: &Point| {
            let prime = distinguishing_prime(&point.base, &point.value)
                .filter(|prime| *prime < SMALL_PRIMES.into() || !point.is_too_large())?;
            let power = point.power;
            let cause = [terms.divides(&prime, power.base), terms.ne(power.exponent, 0)];
            let (effect, cause) = (terms.divides(&prime, power.term), terms.and(&cause));
            Some(terms.eq(effect, cause))
        };
        let above_one = |point: &&Point| point.base > Int::ONE && point.value > Int::ONE;
        points.iter().filter(above_one).filter_map(lemma).collect()
    }
}

/// The smallest prime that divides exactly one of the two numbers.
fn distinguishing_prime(first: &Int, second: &Int) -> Option<Int> {
    let own_parts = [without_primes_of(first, second), without_primes_of(second, first)];
    let smallest =
        |part: &Int| smallest_factor(part, (FACTORING_EFFORT / (part.bits() / 64 + 1)) as u64);
    own_parts.iter().filter(|part| !part.is_one()).filter_map(smallest).min()
}

fn without_primes_of(number: &Int, other: &Int) -> Int {
    let mut rest = number.clone();
    let mut shared = rest.gcd(other);
    while !shared.is_one() {
        rest /= &shared;
        shared = rest.gcd(&shared.pow(2));
    }
    rest
}
