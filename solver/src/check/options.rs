//! How a check runs, and where it reports.

use super::Recorder;
use crate::config::Config;
use crate::limits::Stop;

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
}

impl Options {
    pub fn log(&self, line: impl FnOnce() -> String) {
        if let Some(log) = &self.log {
            // Writing the log must not use up the work that the search is allowed.
            log(&crate::limits::meter::free_of_charge(line));
        }
    }
}
