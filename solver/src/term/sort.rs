//! The sorts of terms.

use super::{Datatype, Universes};
use std::sync::Arc;

/// A datatype that reaches more sorts than this is taken to reach ever new instances.
const MAX_REACHED: usize = 512;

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
    pub const MAX_SIZE: usize = 256;

    /// How many sorts its spelling is built from.
    pub fn size(&self) -> usize {
        match self {
            Self::Array(sorts) => 1 + sorts.0.size() + sorts.1.size(),
            Self::Datatype(datatype) => 1 + datatype.args.iter().map(Self::size).sum::<usize>(),
            _ => 1,
        }
    }

    /// Whether neither it nor any sort within it `is_meant`.
    pub fn is_built_without(&self, is_meant: impl Fn(&Self) -> bool) -> bool {
        !is_meant(self) && self.parts().is_some_and(|parts| !parts.iter().any(is_meant))
    }

    /// The sorts within it, among which it is only if it is recursive. Nothing if they have no end.
    pub fn parts(&self) -> Option<Vec<Self>> {
        let (mut found, mut pending) = (Vec::new(), vec![self.clone()]);
        while let Some(sort) = pending.pop() {
            let parts = match &sort {
                Self::Array(sorts) => vec![sorts.0.clone(), sorts.1.clone()],
                Self::Datatype(datatype) => datatype.parts().collect(),
                _ => Vec::new(),
            };
            for part in parts {
                if part.size() > Self::MAX_SIZE {
                    return None;
                }
                if !found.contains(&part) {
                    found.push(part.clone());
                    pending.push(part);
                }
            }
            if found.len() > MAX_REACHED {
                return None;
            }
        }
        Some(found)
    }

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
