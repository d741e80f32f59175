//! Exact integer arithmetic that refuses to build numbers past a limit.

use super::IBig;
use dashu_base::{BitTest, DivEuclid, EstimatedLog2, RemEuclid, UnsignedAbs};
use dashu_int::fast_div::ConstDivisor;

pub fn bits(value: &IBig) -> usize {
    value.bit_len()
}

pub fn is_odd(value: &IBig) -> bool {
    value.bit(0)
}

/// Whether `value` is 1 or -1.
pub fn is_unit(value: &IBig) -> bool {
    value.is_one() || *value == IBig::NEG_ONE
}

/// Whether [`exp`] has a result, without computing it.
pub fn exp_fits(base: &IBig, exponent: &IBig, max_bits: usize) -> bool {
    factor_count(base, exponent, max_bits).is_some()
}

/// base^|exponent|, unless that has more than about `max_bits` bits.
pub fn exp(base: &IBig, exponent: &IBig, max_bits: usize) -> Option<IBig> {
    factor_count(base, exponent, max_bits).map(|count| base.pow(count))
}

/// How many factors `base` give base^|exponent|, if that fits. For 0, 1 and -1 two are enough.
fn factor_count(base: &IBig, exponent: &IBig, max_bits: usize) -> Option<usize> {
    if exponent.is_zero() {
        return Some(0);
    }
    if base.is_zero() || is_unit(base) {
        return Some(if is_odd(exponent) { 1 } else { 2 });
    }
    let count = usize::try_from(exponent.unsigned_abs()).ok()?;
    // `f64::log2` would have every run load libm.
    (f64::from(base.log2_est()) * count as f64 <= max_bits as f64).then_some(count)
}

/// Rounds down. The divisor is positive.
pub fn floor_div(dividend: &IBig, divisor: &IBig) -> IBig {
    if divisor.is_one() { dividend.clone() } else { dividend.div_euclid(divisor) }
}

/// Rounds up. The divisor is positive.
pub fn ceil_div(dividend: &IBig, divisor: &IBig) -> IBig {
    -floor_div(&-dividend, divisor)
}

/// The remainder in `0..|divisor|`, as SMT-LIB's `mod`. The divisor is not 0.
pub fn modulo(dividend: &IBig, divisor: &IBig) -> IBig {
    dividend.rem_euclid(divisor).into()
}

/// base^|exponent| modulo `modulus`, which is not 0.
pub fn exp_modulo(base: &IBig, exponent: &IBig, modulus: &IBig) -> IBig {
    let modulus = modulus.unsigned_abs();
    if modulus.is_one() {
        return IBig::ZERO;
    }
    let ring = ConstDivisor::new(modulus);
    ring.reduce(base.clone()).pow(&exponent.unsigned_abs()).residue().into()
}

/// The floor of a root of |value|.
pub fn root(value: &IBig, degree: usize) -> IBig {
    if degree >= bits(value) {
        return u8::from(!value.is_zero()).into();
    }
    value.unsigned_abs().nth_root(degree).into()
}
