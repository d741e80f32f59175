//! Powers up to a size, roots, Euclidean division, and the bridge to fractions and to digits.

use super::int::cost;
use super::{Int, RBig};
use crate::limits::meter;
use dashu_base::{BitTest, DivEuclid, EstimatedLog2, RemEuclid, UnsignedAbs};
use dashu_int::fast_div::ConstDivisor;

/// Whether [`exp`] has a result, without computing it.
pub fn exp_fits(base: &Int, exponent: &Int, max_bits: usize) -> bool {
    factor_count(base, exponent, max_bits).is_some()
}

/// base^|exponent|, unless that has more than about `max_bits` bits.
pub fn exp(base: &Int, exponent: &Int, max_bits: usize) -> Option<Int> {
    factor_count(base, exponent, max_bits).map(|count| base.pow(count))
}

/// How many factors `base` give base^|exponent|, if that fits. For 0, 1 and -1 two are enough.
fn factor_count(base: &Int, exponent: &Int, max_bits: usize) -> Option<usize> {
    if exponent.is_zero() {
        return Some(0);
    }
    if base.is_zero() || base.is_unit() {
        return Some(if exponent.is_odd() { 1 } else { 2 });
    }
    let count = usize::try_from(exponent.small()?.unsigned_abs()).ok()?;
    // `f64::log2` would have every run load libm.
    (f64::from(base.unmetered().log2_est()) * count as f64 <= max_bits as f64).then_some(count)
}

/// SMT-LIB's `div`, which rounds down for a positive divisor. The divisor is not 0.
pub fn floor_div(dividend: &Int, divisor: &Int) -> Int {
    if divisor.is_one() {
        return dividend.clone();
    }
    dividend.combine(divisor, i64::checked_div_euclid, cost::quotient, |a, b| a.div_euclid(b))
}

/// Rounds up. The divisor is positive.
pub fn ceil_div(dividend: &Int, divisor: &Int) -> Int {
    -floor_div(&-dividend, divisor)
}

/// The remainder in `0..|divisor|`, as SMT-LIB's `mod`. The divisor is not 0.
pub fn modulo(dividend: &Int, divisor: &Int) -> Int {
    dividend
        .combine(divisor, i64::checked_rem_euclid, cost::quotient, |a, b| a.rem_euclid(b).into())
}

/// left·right modulo `modulus`, which is not 0.
pub fn product_modulo(left: &Int, right: &Int, modulus: &Int) -> Int {
    if let [Some(left), Some(right), Some(modulus)] = [left, right, modulus].map(Int::small) {
        meter::charge(1);
        return (i128::from(left) * i128::from(right)).rem_euclid(modulus.into()).into();
    }
    modulo(&(left * right), modulus)
}

/// base^|exponent| modulo `modulus`, which is not 0.
pub fn exp_modulo(base: &Int, exponent: &Int, modulus: &Int) -> Int {
    if modulus.is_unit() {
        return Int::ZERO;
    }
    let base = modulo(base, modulus).unmetered().into_owned();
    meter::charge(exponent.bits() * cost::product(modulus.words(), modulus.words()));
    let ring = ConstDivisor::new((&*modulus.unmetered()).unsigned_abs());
    ring.reduce(base).pow(&(&*exponent.unmetered()).unsigned_abs()).residue().into()
}

/// The floor of a root of |value|, by Newton's method from the root of the upper half.
pub fn root(value: &Int, degree: usize) -> Int {
    let value = value.abs();
    let bits = value.bits().div_ceil(degree);
    if degree == 1 || bits <= 1 {
        return if degree == 1 { value } else { value.signum() };
    }
    // The method crawls unless it starts within a factor 1 + 1/degree, so short roots are bisected.
    if bits <= 2 * degree.ilog2() as usize + 4 {
        let with_bit = |root: Int, bit: usize| {
            let larger = &root + (Int::ONE << bit);
            if larger.pow(degree) <= value { larger } else { root }
        };
        return (0..bits).rev().fold(Int::ZERO, with_bit);
    }
    let mut above = (root(&(value.clone() >> (bits / 2 * degree)), degree) + 1) << (bits / 2);
    loop {
        let next = (&above * (degree - 1) + &value / above.pow(degree - 1)) / degree;
        if next >= above {
            return above;
        }
        above = next;
    }
}

/// Adds up the coefficients of equal neighbours, and drops the terms that come to 0.
pub fn collect_like_terms<T: PartialEq>(terms: &mut Vec<(T, Int)>) {
    terms.dedup_by(|later, kept| {
        let same = later.0 == kept.0;
        if same {
            kept.1 += &later.1;
        }
        same
    });
    terms.retain(|(_, coefficient)| !coefficient.is_zero());
}

/// The number with these decimal digits, of which there is at least one.
pub fn from_digits(digits: &[u8]) -> Option<Int> {
    const DIGITS_IN_A_WORD: usize = 18;
    if digits.len() > DIGITS_IN_A_WORD {
        let (high, low) = digits.split_at(digits.len() / 2);
        return Some(from_digits(high)? * Int::from(10).pow(low.len()) + from_digits(low)?);
    }
    let append =
        |value: i64, &digit: &u8| Some(10 * value + i64::from(char::from(digit).to_digit(10)?));
    digits.first().and(digits.iter().try_fold(0, append)).map(Int::from)
}

/// The fraction in lowest terms. The denominator is not 0.
pub fn ratio(numerator: &Int, denominator: &Int) -> RBig {
    meter::charge(cost::gcd(numerator.words(), denominator.words()));
    let [numerator, denominator] = [numerator, denominator].map(|n| n.unmetered().into_owned());
    RBig::from_parts_signed(numerator, denominator)
}

/// The numerator and the positive denominator.
pub fn parts(fraction: &RBig) -> (Int, Int) {
    (fraction.numerator().clone().into(), fraction.denominator().clone().into())
}

/// Pays for one operation on `fraction`, which takes a gcd.
pub fn charge_for(fraction: &RBig) {
    let words = (fraction.numerator().bit_len() + fraction.denominator().bit_len()) / 64 + 1;
    meter::charge(cost::gcd(words, words));
}

impl From<&Int> for RBig {
    fn from(value: &Int) -> Self {
        value.unmetered().into_owned().into()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn roots_are_exact_at_powers_and_just_below() {
        for degree in [1, 2, 3, 7, 64, 1000] {
            for base in [Int::ONE, 2.into(), 3.into(), 1023.into(), Int::from(7).pow(40)] {
                assert_eq!(root(&-base.pow(degree), degree), base);
                assert_eq!(root(&(base.pow(degree) - 1), degree), base - 1);
            }
        }
        assert_eq!(root(&Int::from(99), usize::MAX), Int::ONE);
    }

    #[test]
    fn digits_are_read_as_they_are_printed() {
        for count in [0, 1, 21, 22, 500] {
            let value = Int::from(7).pow(count);
            assert_eq!(from_digits(value.to_string().as_bytes()), Some(value));
        }
        assert_eq!([&b""[..], b"1a", b"-1"].map(from_digits), [None, None, None]);
    }
}
