//! What a check did and where its time went.

use crate::config::Technique;
use std::collections::BTreeMap;
use std::fmt;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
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
    /// Checking the assertions in a model.
    Confirm,
    /// Finding instances of quantified formulas.
    Instances,
}

impl fmt::Display for Stage {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Preprocess => "preprocess",
            Self::Presolve => "presolve",
            Self::Z3 => "z3",
            Self::Lemmas => "lemmas",
            Self::Confirm => "confirm",
            Self::Instances => "instances",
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
    /// How often each rule of the presolver found something.
    pub(crate) rules: BTreeMap<&'static str, u64>,
    /// Z3's count of resource units.
    pub(crate) z3_effort: u64,
    /// What the solver's own work counts as, in those units.
    pub(crate) own_effort: u64,
}

impl Statistics {
    pub(crate) fn effort(&self) -> u64 {
        self.z3_effort + self.own_effort
    }
}

/// Keeps the statistics of a running check, so that they are true wherever it is cut off.
/// Clones write to the same ones.
#[derive(Clone, Default)]
pub struct Recorder(Arc<Mutex<Record>>);

#[derive(Default)]
struct Record {
    statistics: Statistics,
    /// The stage that runs, and since when its time is not yet counted.
    running: Option<(Stage, Instant)>,
}

/// Goes back to the outer stage, also when the meter unwinds.
struct Resume<'a>(&'a Recorder, Option<Stage>);

impl Drop for Resume<'_> {
    fn drop(&mut self) {
        self.0.switch_to(self.1);
    }
}

impl Recorder {
    fn record(&self) -> MutexGuard<'_, Record> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn update<T>(&self, change: impl FnOnce(&mut Statistics) -> T) -> T {
        change(&mut self.record().statistics)
    }

    /// Counts the time from now on for `next`, and returns the stage that ran.
    fn switch_to(&self, next: Option<Stage>) -> Option<Stage> {
        let (mut record, now) = (self.record(), Instant::now());
        let (stage, since) = std::mem::replace(&mut record.running, next.map(|next| (next, now)))?;
        *record.statistics.time.entry(stage).or_default() += now - since;
        Some(stage)
    }

    /// The time of `work` counts for `stage`, and not for a stage around it.
    pub fn timed<T>(&self, stage: Stage, work: impl FnOnce() -> T) -> T {
        let _resume = Resume(self, self.switch_to(Some(stage)));
        work()
    }

    pub fn finish(&self) -> Statistics {
        self.switch_to(None);
        self.update(std::mem::take)
    }
}
