//! References into a solver, which know which solver that is.

use crate::{Error, term};
use std::sync::atomic::{AtomicU64, Ordering};

/// A term of one [`Solver`](crate::Solver). It stays valid after a `pop`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Term(pub(super) Owned<term::Term>);

/// An uninterpreted function of one [`Solver`](crate::Solver). It stays valid after a `pop`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Function(pub(super) Owned<term::Symbol>);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Owned<T>(Owner, T);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Owner(u64);

impl Owner {
    pub fn new() -> Self {
        static NEXT: AtomicU64 = AtomicU64::new(0);
        Self(NEXT.fetch_add(1, Ordering::Relaxed))
    }

    pub fn wrap<T>(self, inner: T) -> Owned<T> {
        Owned(self, inner)
    }

    pub fn open<T>(self, Owned(owner, inner): Owned<T>) -> Result<T, Error> {
        if owner == self { Ok(inner) } else { Err(Error::ForeignHandle) }
    }
}
