//! What a check finds.

use crate::config::Technique;
use crate::limits::Reason;
use crate::term::{Model, Term, Terms};

/// A search finds a [`Model`], and an answer needs one that is confirmed.
#[derive(Clone)]
pub enum Verdict<M = Model> {
    Sat(M),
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
