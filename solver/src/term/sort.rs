//! The sorts of terms.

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
}
