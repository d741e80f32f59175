//! Integers of any size, and the values of terms.

use crate::language::limits::{MAX_INTEGER_DIGITS, exceeded};
use crate::number::{self, Int};
use crate::print::Valued;
use crate::{Error, term};
use std::fmt;
use std::str::FromStr;

/// An integer of any size. Other big-integer types convert through decimal strings.
///
/// ```
/// let large: expsmt::Integer = "-18446744073709551616".parse()?;
/// assert_eq!(large.to_i64(), None);
/// assert_eq!(large, (-1_i128 << 64).into());
/// # Ok::<(), expsmt::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Integer(pub(super) Int);

impl Integer {
    /// The integer, if it fits.
    pub fn to_i64(&self) -> Option<i64> {
        i64::try_from(&self.0).ok()
    }
}

macro_rules! from_primitives {
    ($($type:ty),+) => {$(
        impl From<$type> for Integer {
            fn from(value: $type) -> Self {
                Self(value.into())
            }
        }
    )+};
}

from_primitives!(i8, i16, i32, i64, i128, isize, u8, u16, u32, u64, u128, usize);

impl FromStr for Integer {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        if text.trim_start_matches(['-', '+']).len() > MAX_INTEGER_DIGITS {
            return Err(exceeded(MAX_INTEGER_DIGITS, "digits in a numeral"));
        }
        let malformed = |_| Error::Invalid(format!("`{text:.60}` is not an integer"));
        text.parse::<dashu_int::IBig>().map(|value| Self(value.into())).map_err(malformed)
    }
}

impl fmt::Display for Integer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

/// The value of a term in a model. It is displayed as in SMT-LIB.
///
/// The elements of an array are the values of terms made with [`Select`](crate::Operator::Select).
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Value {
    pub(super) value: term::Value,
    pub(super) sort: term::Sort,
}

impl Value {
    /// The truth value, if the term is a formula.
    pub fn to_bool(&self) -> Option<bool> {
        match self.value {
            term::Value::Bool(value) => Some(value),
            _ => None,
        }
    }

    /// The integer, if the term has sort `Int`.
    pub fn to_integer(&self) -> Option<Integer> {
        match &self.value {
            term::Value::Int(value) => Some(Integer(value.clone())),
            _ => None,
        }
    }

    /// The integer, if the term has sort `Int` and its value fits.
    pub fn to_i64(&self) -> Option<i64> {
        self.to_integer()?.to_i64()
    }

    /// The unsigned number, if the term is a bit-vector.
    pub fn to_unsigned(&self) -> Option<Integer> {
        match &self.value {
            term::Value::Bits(word) => Some(Integer(word.clone())),
            _ => None,
        }
    }

    /// The numerator and the positive denominator in lowest terms, if the term has sort `Real`
    /// and its value is rational.
    pub fn to_fraction(&self) -> Option<(Integer, Integer)> {
        let term::Value::Real(value) = &self.value else { return None };
        let (numerator, denominator) = number::parts(value);
        Some((Integer(numerator), Integer(denominator)))
    }
}

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        Valued(&self.value, &self.sort).fmt(f)
    }
}
