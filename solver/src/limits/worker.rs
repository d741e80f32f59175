//! Runs a job on a thread of its own, which can be left behind.
//!
//! The meter cannot end one long operation on huge numbers, and Z3 does not always notice an
//! interrupt. The caller only waits, so it returns on time whatever the job does.

use super::{Reason, Stop, memory, meter};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

/// For Z3's recursion. It is address space only: pages are mapped when they are touched.
const STACK_BYTES: usize = 512 << 20;
pub const POLL: Duration = Duration::from_millis(5);
/// How long a stopped job gets to return by itself.
const GRACE: Duration = Duration::from_millis(50);
/// How long a job that ran out of memory gets to free it.
const GRACE_TO_FREE: Duration = Duration::from_secs(10);

static AWAIT_TEARDOWN: AtomicBool = AtomicBool::new(true);

/// Lets checks return while Z3's context is still being freed. The process must then end without
/// running exit handlers, which would pull Z3's globals from under that thread.
pub fn exit_without_cleanup() {
    AWAIT_TEARDOWN.store(false, Ordering::Relaxed);
}

pub fn run<T: Send + 'static>(
    stop: &Stop,
    job: impl FnOnce() -> T + Send + 'static,
) -> Result<T, Reason> {
    let (sender, receiver) = mpsc::channel();
    let job_stop = stop.clone();
    let worker = thread::Builder::new()
        .stack_size(STACK_BYTES)
        .spawn(move || _ = sender.send(meter::until(&job_stop, job)))
        .map_err(|error| Reason::Incomplete(format!("cannot start a thread: {error}")))?;
    let result = receive(&receiver, || stop.check()).and_then(|result| {
        let failed = || Reason::Incomplete("the solver's thread failed".into());
        result.unwrap_or_else(|| Err(stop.check().err().unwrap_or_else(failed)))
    });
    let is_crowded = stop.memory.is_crowded();
    if is_crowded || AWAIT_TEARDOWN.load(Ordering::Relaxed) {
        await_teardown(worker, stop, is_crowded);
    }
    result
}

/// The next message, or nothing if the sender is gone.
fn receive<T>(
    receiver: &Receiver<T>,
    check: impl Fn() -> Result<(), Reason>,
) -> Result<Option<T>, Reason> {
    let mut stopped_at = None;
    loop {
        match receiver.recv_timeout(POLL) {
            Err(RecvTimeoutError::Timeout) => {}
            message => return Ok(message.ok()),
        }
        if let Err(reason) = check()
            && stopped_at.get_or_insert_with(Instant::now).elapsed() > GRACE
        {
            return Err(reason);
        }
    }
}

/// Waits for the thread's end while there is time. Only `join` knows it, and that cannot time out.
fn await_teardown(worker: JoinHandle<()>, stop: &Stop, release_memory: bool) {
    let (sender, receiver) = mpsc::channel::<()>();
    let reaper = thread::Builder::new().spawn(move || {
        _ = worker.join();
        if release_memory {
            memory::release();
        }
        drop(sender);
    });
    let started = Instant::now();
    let has_time = || match stop.check() {
        Ok(()) | Err(Reason::OutOfMemory) if started.elapsed() < GRACE_TO_FREE => Ok(()),
        _ => Err(Reason::Timeout),
    };
    if reaper.is_ok() {
        _ = receive(&receiver, has_time);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_job_that_ignores_the_stop_is_left_behind() {
        let (_held, never) = mpsc::channel::<()>();
        let stop = Stop { deadline: Some(Instant::now()), ..Stop::default() };
        assert_eq!(run(&stop, move || never.recv()), Err(Reason::Timeout));
    }
}
