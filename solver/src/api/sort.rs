//! Sorts, which belong to no solver.

use crate::language::{array_sort, word_sort};
use crate::{Error, print, term};
use std::fmt;
use std::sync::Arc;

/// The sort of a term. It is displayed as in SMT-LIB.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Sort(pub(super) term::Sort);

impl Sort {
    /// The truth values.
    pub const BOOL: Self = Self(term::Sort::Bool);
    /// The integers.
    pub const INT: Self = Self(term::Sort::Int);
    /// The real numbers.
    pub const REAL: Self = Self(term::Sort::Real);

    /// The arrays from `index` to `element`.
    ///
    /// # Errors
    ///
    /// If the sort has more than 256 parts.
    pub fn array(index: Self, element: Self) -> Result<Self, Error> {
        array_sort(index.0, element.0).map(Self)
    }

    /// The bit-vectors of `width` bits.
    ///
    /// # Errors
    ///
    /// Unless the width is from 1 to 65536.
    pub fn bit_vector(width: usize) -> Result<Self, Error> {
        word_sort(width).map(Self)
    }

    /// A sort about which nothing is known. The same name gives the same sort.
    ///
    /// # Errors
    ///
    /// If `name` is a built-in sort, or holds `|` or a control character.
    pub fn uninterpreted(name: &str) -> Result<Self, Error> {
        let is_built_in = matches!(name, "Bool" | "Int" | "Real" | "Array");
        if is_built_in || name.contains(|c: char| c == '|' || c.is_control()) {
            return Err(Error::Invalid(format!("{name:?} cannot name a sort")));
        }
        Ok(Self(term::Sort::Uninterpreted(Arc::new(print::Symbol(name).to_string()))))
    }
}

impl fmt::Display for Sort {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}
