//! Takes logarithms of an inequality between two products of powers with numeral bases.
//!
//! Both sides are products of primes. Rounding the primes' logarithms up on the larger side, and
//! down on the smaller one, keeps the order and makes it linear in the exponents.
//!
//! 3^m ≤ 2^n ⟹ 101·m ≤ 64·n

use crate::algebra::{Bound, Poly, Range};
use crate::number::Int;
use crate::simplify::Simplifier;

/// Logarithms to the base 2 are bounded by multiples of its reciprocal.
const PRECISION: usize = 64;

pub fn bounds(simplifier: &mut Simplifier, form: &Poly, range: &Range) -> Option<Vec<Bound>> {
    let is_natural = range.is_natural();
    if form.len() != 2 || !(is_natural || range.is_at_most(&Int::ZERO)) {
        return None;
    }
    let [positive, negative] = simplifier.prime_exponents(form)?;
    let (larger, smaller) = if is_natural { (positive, negative) } else { (negative, positive) };
    let floor_log = |prime: u64| Int::from(Int::from(prime).pow(PRECISION).bits() - 1);
    let mut slack = Poly::default();
    for (&prime, exponent) in &larger {
        slack = slack.plus_times(&(floor_log(prime) + u8::from(prime != 2)), exponent);
    }
    for (&prime, exponent) in &smaller {
        slack = slack.plus_times(&-floor_log(prime), exponent);
    }
    Some(vec![(slack, Range::at_least(0))])
}
