//! What a check finds.

use super::Statistics;
use crate::config::Technique;
use crate::limits::Reason;
use crate::term::{Model, Term, Terms};

#[derive(Clone)]
pub enum Verdict {
    Sat(Model),
    Unsat,
    Unknown(Reason),
}

/// After `unsat` the lemmas that the proof used, otherwise all that were added.
#[derive(Default)]
pub struct Lemmas {
    /// The pool that holds them.
    pub terms: Terms,
    pub by_kind: Vec<(Technique, Term)>,
}

pub struct Outcome {
    pub verdict: Verdict,
    pub statistics: Statistics,
    pub lemmas: Option<Lemmas>,
}
