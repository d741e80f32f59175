//! The sorts of terms.

use super::{Datatype, Universes};
use std::sync::Arc;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Sort {
    Bool,
    Int,
    Real,
    /// Identified by its spelling in SMT-LIB, such as `U` or `(List Int)`.
    Uninterpreted(Arc<String>),
    /// The sorts of the indices and of the elements.
    Array(Arc<(Sort, Sort)>),
    BitVec(u32),
    Datatype(Arc<Datatype>),
    /// A sort of a theory that only Z3 knows, by its spelling.
    Foreign(Arc<String>),
}

impl Sort {
    /// The sort has at least this many values, where exact evaluation knows them.
    pub fn least_size(&self, universes: &Universes) -> usize {
        match self {
            Self::Bool => 2,
            Self::BitVec(width) => 1usize.checked_shl(*width).unwrap_or(usize::MAX),
            Self::Array(sorts) => sorts.1.least_size(universes),
            Self::Datatype(datatype) => match datatype
                .parts()
                .any(|part| matches!(part, Self::Int | Self::Real) || part == *self)
            {
                true => usize::MAX,
                false => datatype.member().constructors.len(),
            },
            _ => universes.get(self).map_or(usize::MAX, |&size| size as usize),
        }
    }
}
