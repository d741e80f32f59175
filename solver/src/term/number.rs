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

/// Whether base^|exponent| has at most about `max_bits` bits.
pub fn exp_fits(base: &IBig, exponent: &IBig, max_bits: usize) -> bool {
    // `f64::log2` would have every run load libm.
    let fits = |count: usize| f64::from(base.log2_est()) * count as f64 <= max_bits as f64;
    exponent.is_zero()
        || is_zero_or_unit(base)
        || exponent.unsigned_abs().try_into().is_ok_and(fits)
}

/// base^|exponent|, if that [fits](exp_fits).
pub fn exp(base: &IBig, exponent: &IBig, max_bits: usize) -> Option<IBig> {
    if exponent.is_zero() {
        return Some(IBig::ONE);
    }
    if is_zero_or_unit(base) {
        return Some(if is_odd(exponent) { base.clone() } else { base.unsigned_abs().into() });
    }
    let count = usize::try_from(exponent.unsigned_abs()).ok()?;
    exp_fits(base, exponent, max_bits).then(|| base.pow(count))
}

fn is_zero_or_unit(value: &IBig) -> bool {
    i8::try_from(value).is_ok_and(|value| (-1..=1).contains(&value))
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
