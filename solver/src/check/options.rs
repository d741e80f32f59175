//! How a check runs, and where it reports.

use super::Recorder;
use crate::config::Config;
use crate::limits::{Reason, Stop};

/// Receives one line for each step of the search.
pub type Log = std::sync::Arc<dyn Fn(&str) + Send + Sync>;

#[derive(Clone, Default)]
pub struct Options {
    pub config: Config,
    pub stop: Stop,
    pub log: Option<Log>,
    /// Fill [`super::Outcome::lemmas`].
    pub keep_lemmas: bool,
    pub recorder: Recorder,
    /// The effort that `:rlimit` allows.
    pub max_effort: Option<u64>,
    /// Moves the seed of every call of Z3.
    pub seed: Option<u32>,
    /// The client's settings for Z3, each a name as Z3 spells it now, and a value.
    pub z3_options: Vec<(String, String)>,
}

impl Options {
    /// For a side question, which leaves no trace in the log or the statistics.
    pub fn quiet(&self) -> Self {
        Self { log: None, recorder: Recorder::default(), ..self.clone() }
    }

    /// For a step that is repeated too often to be logged.
    pub fn unlogged(&self) -> Self {
        Self { log: None, ..self.clone() }
    }

    /// Verifiers switch this off where their axioms are only consistent under their patterns.
    pub fn takes_instances_from_models(&self) -> bool {
        let setting = self.z3_options.iter().rfind(|(name, _)| name == "smt.mbqi");
        setting.is_none_or(|(_, value)| !value.eq_ignore_ascii_case("false"))
    }

    /// The effort that is left, if it is limited. It is never 0.
    pub fn check_effort(&self) -> Result<Option<u64>, Reason> {
        let spent = self.recorder.update(|statistics| statistics.effort());
        match self.max_effort.map(|most| most.saturating_sub(spent)) {
            Some(0) => Err(Reason::OutOfEffort),
            left => Ok(left),
        }
    }

    pub fn log(&self, line: impl FnOnce() -> String) {
        if let Some(log) = &self.log {
            // Writing the log must not use up the work that the search is allowed.
            log(&crate::limits::meter::free_of_charge(line));
        }
    }
}
