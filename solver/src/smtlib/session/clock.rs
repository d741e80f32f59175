//! The deadlines that follow from the command line and from `:timeout`.

use super::Session;
use std::time::{Duration, Instant};

impl Session<'_> {
    /// The earliest limit on work that begins now.
    pub(super) fn deadline(&self) -> Option<Instant> {
        self.deadline_after(self.script.timeout.into_iter().chain(self.settings.timeout).min())
    }

    /// Starts the time for reading a file up to its next check, and for that check. As in Z3,
    /// `:timeout` does not cover the reading.
    pub(super) fn restart_clock(&mut self) {
        if !self.script.interactive && !self.script.convert {
            self.scope.deadline = self.deadline_after(self.script.timeout);
        }
    }

    fn deadline_after(&self, timeout: Option<Duration>) -> Option<Instant> {
        let end = timeout.and_then(|timeout| Instant::now().checked_add(timeout));
        end.into_iter().chain(self.script.deadline).min()
    }
}
