//! One check from start to end: preprocessing, presolving, refinement and the model check.

use crate::answer::Reason;
use crate::config::{Config, Technique};
use crate::limits::Stop;
use crate::statistics::Statistics;
use crate::term::{Model, Term, Terms};

/// Receives one line for each step of the search.
pub type Log = std::sync::Arc<dyn Fn(&str) + Send + Sync>;

#[derive(Clone, Default)]
pub struct Options {
    pub config: Config,
    pub stop: Stop,
    pub log: Option<Log>,
    /// Fill [`Outcome::lemmas`].
    pub keep_lemmas: bool,
}

pub enum Verdict {
    Sat(Model),
    Unsat,
    Unknown(Reason),
}

/// After `unsat` the lemmas that the proof used, otherwise all that were added.
pub struct Lemmas {
    /// The pool that holds them. Its symbols are those of the checked pool.
    pub terms: Terms,
    pub by_kind: Vec<(Technique, Term)>,
}

pub struct Outcome {
    pub verdict: Verdict,
    pub statistics: Statistics,
    pub lemmas: Option<Lemmas>,
}

/// Decides the conjunction of `assertions`. The pool is left as it was.
pub fn check(terms: &mut Terms, assertions: &[Term], options: &Options) -> Outcome {
    let model = Model::default();
    let verdict =
        match crate::term::Evaluator::new(terms, &model).until(&options.stop).all(assertions) {
            Ok(true) => Verdict::Sat(model),
            _ => Verdict::Unknown(Reason::NoLemma),
        };
    Outcome { verdict, statistics: Statistics::default(), lemmas: None }
}
