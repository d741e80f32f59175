//! Integers of any size. An operation on large ones charges the meter before it starts.

use crate::limits::meter;
use dashu_base::{BitTest, ExtendedGcd, Gcd, UnsignedAbs};
use dashu_int::{IBig, UBig};
use std::borrow::Cow;
use std::cmp::Ordering;
use std::fmt;
use std::sync::Arc;

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Int(Repr);

/// Each value has one form.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Repr {
    Small(i64),
    Large(Arc<IBig>),
}

/// What operations cost, from the words of their operands.
pub(super) mod cost {
    const SETUP: usize = 8;

    pub fn sum(left: usize, right: usize) -> usize {
        SETUP + left.max(right) / 8
    }

    pub fn product(left: usize, right: usize) -> usize {
        let (short, long) = (left.min(right), left.max(right));
        SETUP + long * (short / 8 + 1).min(short.isqrt())
    }

    pub fn quotient(dividend: usize, divisor: usize) -> usize {
        2 * product(dividend.saturating_sub(divisor) + 1, divisor)
    }

    pub fn gcd(left: usize, right: usize) -> usize {
        quotient(left.max(right), left.min(right)) + left.min(right) * (left.min(right) / 2 + 32)
    }
}

impl Int {
    pub const ZERO: Self = Self(Repr::Small(0));
    pub const ONE: Self = Self(Repr::Small(1));
    pub const NEG_ONE: Self = Self(Repr::Small(-1));

    #[inline]
    pub(super) fn small(&self) -> Option<i64> {
        match self.0 {
            Repr::Small(value) => Some(value),
            Repr::Large(_) => None,
        }
    }

    /// Arithmetic on the result is not metered.
    pub fn unmetered(&self) -> Cow<'_, IBig> {
        match &self.0 {
            Repr::Small(value) => Cow::Owned((*value).into()),
            Repr::Large(value) => Cow::Borrowed(value),
        }
    }

    /// Applies `small` if that gives a result, and otherwise pays for `large`.
    #[inline]
    pub(super) fn combine(
        &self,
        other: &Self,
        small: impl FnOnce(i64, i64) -> Option<i64>,
        cost: fn(usize, usize) -> usize,
        large: fn(&IBig, &IBig) -> IBig,
    ) -> Self {
        match self.small().zip(other.small()).and_then(|(left, right)| small(left, right)) {
            Some(result) => result.into(),
            None => self.combine_large(other, cost, large),
        }
    }

    #[inline(never)]
    fn combine_large(
        &self,
        other: &Self,
        cost: fn(usize, usize) -> usize,
        operation: fn(&IBig, &IBig) -> IBig,
    ) -> Self {
        meter::charge(cost(self.words(), other.words()));
        operation(&self.unmetered(), &other.unmetered()).into()
    }

    pub(super) fn words(&self) -> usize {
        self.bits() / 64 + 1
    }

    /// The length of the magnitude.
    pub fn bits(&self) -> usize {
        match &self.0 {
            Repr::Small(value) => (u64::BITS - value.unsigned_abs().leading_zeros()) as usize,
            Repr::Large(value) => value.bit_len(),
        }
    }

    pub fn is_zero(&self) -> bool {
        self.small() == Some(0)
    }

    pub fn is_one(&self) -> bool {
        self.small() == Some(1)
    }

    /// Whether it is 1 or -1.
    pub fn is_unit(&self) -> bool {
        matches!(self.small(), Some(1 | -1))
    }

    pub fn is_odd(&self) -> bool {
        self.small().map_or_else(|| self.unmetered().bit(0), |value| value & 1 == 1)
    }

    pub fn signum(&self) -> Self {
        (self.cmp(&Self::ZERO) as i8).into()
    }

    pub fn abs(&self) -> Self {
        if *self < Self::ZERO { -self } else { self.clone() }
    }

    pub fn pow(&self, count: usize) -> Self {
        let small = self.small().zip(u32::try_from(count).ok());
        if let Some(power) = small.and_then(|(base, count)| base.checked_pow(count)) {
            return power.into();
        }
        // Factors 2 are only a shift.
        let twos = self.unmetered().trailing_zeros().unwrap_or(0);
        let [words, odd_words] = [self.bits(), self.bits().saturating_sub(twos + 1)]
            .map(|bits| bits.saturating_mul(count).min(1 << 40) / 64);
        meter::charge(cost::sum(words, 0) + cost::product(odd_words, odd_words) / 2);
        self.unmetered().pow(count).into()
    }

    /// (a·b - c·d) / divisor, for a division without remainder.
    #[inline]
    pub fn cross([a, b]: [&Self; 2], [c, d]: [&Self; 2], divisor: &Self) -> Self {
        if a.is_zero() && c.is_zero() {
            return Self::ZERO;
        }
        if let [Some(a), Some(b), Some(c), Some(d), Some(divisor)] =
            [a, b, c, d, divisor].map(Self::small)
            && let Some(difference) =
                (i128::from(a) * i128::from(b)).checked_sub(i128::from(c) * i128::from(d))
        {
            return if divisor == 1 { difference } else { difference / i128::from(divisor) }.into();
        }
        meter::charge(3 * cost::product(a.words().max(c.words()), b.words().max(d.words())));
        let [a, b, c, d, divisor] = [a, b, c, d, divisor].map(Self::unmetered);
        ((&*a * &*b - &*c * &*d) / &*divisor).into()
    }

    /// For heuristics only. It is infinite if the number is too large.
    pub fn approximation(&self) -> f64 {
        self.small().map_or_else(|| self.unmetered().to_f64().value(), |value| value as f64)
    }

    /// An integer next to `value`, or 0 if that is not finite.
    pub fn nearest(value: f64) -> Self {
        match value.abs() < 1e18 {
            true => ((value + 0.5f64.copysign(value)) as i64).into(),
            false => IBig::try_from(value).unwrap_or_default().into(),
        }
    }

    /// It is never negative, and the gcd of 0 and 0 is 0.
    pub fn gcd(&self, other: &Self) -> Self {
        if self.is_zero() {
            return other.abs();
        }
        let small = |left: i64, right: i64| {
            meter::charge(2);
            left.unsigned_abs().gcd(right.unsigned_abs()).try_into().ok()
        };
        self.combine(other, small, cost::gcd, |left, right| left.gcd(right).into())
    }

    /// The gcd, and a factor that makes this number congruent to it modulo `other`, which is not 0.
    pub fn gcd_with_cofactor(&self, other: &Self) -> (Self, Self) {
        meter::charge(2 * cost::gcd(self.words(), other.words()));
        let (gcd, cofactor, _) = (&*self.unmetered()).gcd_ext(&*other.unmetered());
        (gcd.into(), cofactor.into())
    }

    /// The floor of the logarithm of the magnitude, which is not 0. The base is at least 2.
    pub fn ilog(&self, base: &Self) -> usize {
        meter::charge(cost::product(self.words(), self.words()));
        self.unmetered().ilog(&(&*base.unmetered()).unsigned_abs())
    }
}

impl Default for Int {
    fn default() -> Self {
        Self::ZERO
    }
}

impl Ord for Int {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        match (&self.0, &other.0) {
            (Repr::Small(left), Repr::Small(right)) => left.cmp(right),
            (Repr::Large(left), Repr::Large(right)) => left.cmp(right),
            (Repr::Large(left), _) => (**left).cmp(&IBig::ZERO),
            (_, Repr::Large(right)) => IBig::ZERO.cmp(right),
        }
    }
}

impl PartialOrd for Int {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl fmt::Display for Int {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        meter::charge(4 * cost::product(self.words(), self.words()));
        self.unmetered().fmt(f)
    }
}

impl fmt::Debug for Int {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl From<IBig> for Int {
    fn from(value: IBig) -> Self {
        Self(i64::try_from(&value).map_or_else(|_| Repr::Large(Arc::new(value)), Repr::Small))
    }
}

impl From<UBig> for Int {
    fn from(value: UBig) -> Self {
        IBig::from(value).into()
    }
}

impl From<&Int> for Int {
    #[inline]
    fn from(value: &Int) -> Self {
        value.clone()
    }
}

/// An integer does not fit the primitive type.
#[derive(Debug)]
pub struct OutOfRange;

macro_rules! primitives {
    ($($type:ty),+) => {$(
        impl From<$type> for Int {
            #[inline]
            fn from(value: $type) -> Self {
                let large = || IBig::from(value).into();
                i64::try_from(value).ok().map_or_else(large, |small| Self(Repr::Small(small)))
            }
        }

        impl TryFrom<&Int> for $type {
            type Error = OutOfRange;

            fn try_from(value: &Int) -> Result<Self, OutOfRange> {
                match &value.0 {
                    Repr::Small(value) => Self::try_from(*value).ok(),
                    Repr::Large(value) => Self::try_from(&**value).ok(),
                }
                .ok_or(OutOfRange)
            }
        }

        impl TryFrom<Int> for $type {
            type Error = OutOfRange;

            fn try_from(value: Int) -> Result<Self, OutOfRange> {
                Self::try_from(&value)
            }
        }
    )+};
}

primitives!(i8, i16, i32, i64, i128, isize, u8, u16, u32, u64, u128, usize);
