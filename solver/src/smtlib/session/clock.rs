//! The limits that follow from the command line and from `:timeout`.

use super::Session;
use crate::language::Error;
use crate::limits::{Reason, Stop, meter};
use crate::smtlib::failure::Result;
use crate::smtlib::read::Sexpr;
use std::time::{Duration, Instant};

impl Session<'_> {
    /// The limits on work that begins now.
    pub(super) fn stop(&self) -> Stop {
        let timeout = self.script.timeout.into_iter().chain(self.settings.timeout).min();
        Stop::new(self.deadline_after(timeout), self.script.memory)
    }

    /// Starts the time for reading a file up to its next check, and for that check. As in Z3,
    /// `:timeout` does not cover the reading.
    pub(super) fn restart_clock(&mut self) {
        let deadline = self.is_batch().then(|| self.deadline_after(self.script.timeout)).flatten();
        self.reading = Stop::new(deadline, self.script.memory);
    }

    fn is_batch(&self) -> bool {
        !self.script.interactive && !self.script.convert
    }

    /// Runs `job`, which takes in `command`, within the limits on reading.
    pub(super) fn read<T>(
        &mut self,
        command: Sexpr,
        job: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<T> {
        let stop = self.reading.clone();
        let result = meter::until(&stop, || job(self));
        let result = result.and_then(|result| {
            if meter::CAN_HALT { Ok(result) } else { stop.check().map(|()| result) }
        });
        result.unwrap_or_else(|reason| {
            let failure = command.fail(cut_short(&reason));
            match self.is_batch() {
                true => self.reading_ended = Some(reason),
                false => self.restart_clock(),
            }
            Err(failure)
        })
    }

    fn deadline_after(&self, timeout: Option<Duration>) -> Option<Instant> {
        let end = timeout.and_then(|timeout| Instant::now().checked_add(timeout));
        end.into_iter().chain(self.script.deadline).min()
    }
}

pub fn cut_short(reason: &Reason) -> Error {
    match reason {
        Reason::OutOfMemory => Error::Limit("the memory ran out while reading".into()),
        _ => Error::Invalid("the time ran out while reading".into()),
    }
}
