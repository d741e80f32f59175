//! Runs a job that uses Z3 on a thread of its own.
//!
//! The thread gives Z3's recursion a large stack and each check a fresh context. It can also be
//! left behind: Z3 does not notice an interrupt during some big-number computations.

use super::library;
use crate::reason::Reason;
use crate::stop::Stop;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::{Duration, Instant};

/// Address space only: pages are mapped when they are touched.
const STACK_BYTES: usize = 512 << 20;
const POLL: Duration = Duration::from_millis(10);
/// How long an interrupted job gets to return by itself.
const GRACE: Duration = Duration::from_millis(100);

static AWAIT_TEARDOWN: AtomicBool = AtomicBool::new(true);

/// Lets checks return while their context is still being freed. The process must then end without
/// running exit handlers, which would pull Z3's globals from under that thread.
pub fn exit_without_cleanup() {
    AWAIT_TEARDOWN.store(false, Ordering::Relaxed);
}

pub fn run<T: Send + 'static>(
    stop: &Stop,
    job: impl FnOnce() -> T + Send + 'static,
) -> Result<T, Reason> {
    library::load().map_err(|message| Reason::BackendUnavailable(message.into()))?;
    let (sender, receiver) = mpsc::channel();
    let job_stop = stop.clone();
    let worker = thread::Builder::new()
        .stack_size(STACK_BYTES)
        .spawn(move || interruptible(&job_stop, || _ = sender.send(job())))
        .map_err(|error| Reason::Incomplete(format!("cannot start a thread for Z3: {error}")))?;
    let mut stopped_at = None;
    loop {
        match (receiver.recv_timeout(POLL), stop.check()) {
            (Ok(result), _) => {
                if AWAIT_TEARDOWN.load(Ordering::Relaxed) {
                    _ = worker.join();
                }
                return Ok(result);
            }
            (Err(RecvTimeoutError::Disconnected), stopped) => {
                return Err(stopped.err().unwrap_or(Reason::Incomplete("Z3 failed".into())));
            }
            (_, Err(reason)) if stopped_at.get_or_insert_with(Instant::now).elapsed() > GRACE => {
                return Err(reason);
            }
            _ => {}
        }
    }
}

fn interruptible(stop: &Stop, job: impl FnOnce()) {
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
        job();
    });
}
