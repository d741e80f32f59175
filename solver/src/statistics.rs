//! What a check did and where its time went.

use crate::config::Technique;
use std::collections::BTreeMap;
use std::fmt;
use std::time::{Duration, Instant};

/// A stage of a check.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Stage {
    /// Constant folding and rewriting.
    Preprocess,
    /// Simplification and search without Z3.
    Presolve,
    /// Loading and calling Z3.
    Z3,
    /// Computing lemmas.
    Lemmas,
    /// Evaluating the assertions in a model.
    Confirm,
}

impl fmt::Display for Stage {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Preprocess => "preprocess",
            Self::Presolve => "presolve",
            Self::Z3 => "z3",
            Self::Lemmas => "lemmas",
            Self::Confirm => "confirm",
        })
    }
}

/// What one check did.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Statistics {
    /// The number of Z3 calls.
    pub iterations: u64,
    /// The number of lemmas of each kind that was used.
    pub lemmas: BTreeMap<Technique, u64>,
    /// The wall time of each stage that ran.
    pub time: BTreeMap<Stage, Duration>,
    /// The stage that found the answer, unless that is `unknown`.
    pub decided_by: Option<Stage>,
}

impl Statistics {
    pub(crate) fn timed<T>(&mut self, stage: Stage, work: impl FnOnce() -> T) -> T {
        let start = Instant::now();
        let result = work();
        *self.time.entry(stage).or_default() += start.elapsed();
        result
    }
}
