//! Holds Z3 to the limits of a check.

use super::{library, memory};
use crate::limits::worker::POLL;
use crate::limits::{Reason, Stop};
use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::thread::{self, JoinHandle};

/// While it lives, Z3 is loaded, and this thread's context is interrupted when the check must stop.
pub struct Session {
    running: Option<Sender<()>>,
    interrupter: Option<JoinHandle<()>>,
}

struct ContextPointer(z3_sys::Z3_context);

// SAFETY: it is only used to interrupt, which Z3 allows from any thread.
unsafe impl Send for ContextPointer {}

impl ContextPointer {
    fn interrupt(&self) {
        // SAFETY: the context lasts as long as its thread, which ends the session first.
        unsafe { z3_sys::Z3_interrupt(self.0) }
    }
}

impl Session {
    pub fn start(stop: &Stop) -> Result<Self, Reason> {
        library::load().map_err(|message| Reason::BackendUnavailable(message.into()))?;
        memory::limit(stop)?;
        let context = ContextPointer(z3::Context::thread_local().get_z3_context());
        let ((running, ended), stop) = (mpsc::channel(), stop.clone());
        let watch = move || {
            // An interrupt between two calls is lost, so it is repeated.
            while ended.recv_timeout(POLL) == Err(RecvTimeoutError::Timeout) {
                if stop.check().is_err() {
                    context.interrupt();
                }
            }
        };
        let interrupter = thread::Builder::new().spawn(watch);
        let interrupter = interrupter
            .map_err(|error| Reason::Incomplete(format!("cannot start a thread: {error}")))?;
        Ok(Self { running: Some(running), interrupter: Some(interrupter) })
    }
}

impl Drop for Session {
    fn drop(&mut self) {
        self.running = None;
        _ = self.interrupter.take().map(JoinHandle::join);
    }
}
