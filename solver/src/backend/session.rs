//! Holds Z3 to the limits of a check.

use super::{library, memory};
use crate::limits::worker::POLL;
use crate::limits::{Reason, Stop, meter};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;

/// Runs `job`, which uses Z3 in the context of this thread, and interrupts it when `stop` says so.
pub fn session<T>(stop: &Stop, job: impl FnOnce() -> Result<T, Reason>) -> Result<T, Reason> {
    library::load().map_err(|message| Reason::BackendUnavailable(message.into()))?;
    memory::limit(stop)?;
    let context = z3::Context::thread_local();
    let handle = context.handle();
    thread::scope(|scope| {
        let (_running, ended) = mpsc::channel::<()>();
        scope.spawn(move || {
            // An interrupt between two calls is lost, so it is repeated.
            while ended.recv_timeout(POLL) == Err(RecvTimeoutError::Timeout) {
                if stop.check().is_err() {
                    handle.interrupt();
                }
            }
        });
        meter::until(stop, job)?
    })
}
