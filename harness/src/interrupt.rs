//! Ctrl-C and SIGTERM, turned into an error so that everything unwinds in order.

use anyhow::{Result, ensure};
use signal_hook::{consts, flag};
use std::{
    sync::{
        Arc, LazyLock,
        atomic::{AtomicBool, Ordering},
    },
    thread,
    time::{Duration, Instant},
};

/// How long a waiting thread may take to notice an interrupt.
pub const LATENCY: Duration = Duration::from_millis(50);

static INTERRUPTED: LazyLock<Arc<AtomicBool>> = LazyLock::new(Arc::default);

/// From now on, an interrupt makes [`check`] fail instead of ending the process.
pub fn catch() -> Result<()> {
    for signal in [consts::SIGINT, consts::SIGTERM] {
        flag::register(signal, Arc::clone(&INTERRUPTED))?;
    }
    Ok(())
}

pub fn check() -> Result<()> {
    ensure!(!INTERRUPTED.load(Ordering::Relaxed), "interrupted");
    Ok(())
}

/// Sleeps, unless an interrupt comes.
pub fn sleep(duration: Duration) -> Result<()> {
    let start = Instant::now();
    while start.elapsed() < duration {
        check()?;
        thread::sleep(LATENCY);
    }
    check()
}
