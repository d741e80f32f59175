//! Exact integer arithmetic that refuses to build numbers past a limit.

use super::IBig;
use dashu_base::{BitTest, EstimatedLog2, RemEuclid, UnsignedAbs};
use dashu_int::UBig;
use dashu_int::fast_div::ConstDivisor;

pub fn bits(value: &IBig) -> usize {
    value.bit_len()
}

pub fn is_odd(value: &IBig) -> bool {
    value.bit(0)
}

/// base^|exponent|, unless that has more than about `max_bits` bits.
pub fn exp(base: &IBig, exponent: &IBig, max_bits: usize) -> Option<IBig> {
    if exponent.is_zero() {
        return Some(IBig::ONE);
    }
    let magnitude = base.unsigned_abs();
    if magnitude <= UBig::ONE {
        return Some(if is_odd(exponent) { base.clone() } else { magnitude.into() });
    }
    let exponent = usize::try_from(exponent.unsigned_abs()).ok()?;
    (log2(base) * exponent as f64 <= max_bits as f64).then(|| base.pow(exponent))
}

/// An estimate of log2 |value|, for value ≠ 0.
fn log2(value: &IBig) -> f64 {
    // `f64::log2` would have every run load libm.
    value.log2_est().into()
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
