//! Keeps the resident memory of the process below a limit.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::time::Instant;

/// The limit unless the user sets one.
pub const DEFAULT_BYTES: u64 = 4 << 30;

/// Asking the system costs more than many a check, so it is done this seldom.
const MILLISECONDS_BETWEEN_LOOKS: u64 = 4;
/// A check ends an eighth short of its limit, or this much, since it takes a moment to halt.
const MAX_MARGIN: u64 = 256 << 20;

/// Watches one check.
#[derive(Debug)]
pub struct Watch {
    limit: OnceLock<u64>,
    started: Instant,
    /// In milliseconds since `started`.
    next_look: AtomicU64,
    is_exceeded: AtomicBool,
}

impl Default for Watch {
    fn default() -> Self {
        Self::new(None)
    }
}

impl Watch {
    /// Without a `limit` the process may grow by the default, whatever its host program holds.
    pub fn new(limit: Option<u64>) -> Self {
        Self {
            limit: limit.map_or_else(OnceLock::new, OnceLock::from),
            started: Instant::now(),
            next_look: MILLISECONDS_BETWEEN_LOOKS.into(),
            is_exceeded: false.into(),
        }
    }

    fn limit(&self) -> u64 {
        *self.limit.get_or_init(|| resident() + DEFAULT_BYTES)
    }

    pub fn margin(&self) -> u64 {
        (self.limit() / 8).min(MAX_MARGIN)
    }

    /// How many bytes more the process may take before the check has to end.
    pub fn room(&self) -> u64 {
        (self.limit() - self.margin()).saturating_sub(resident())
    }

    pub fn is_exceeded(&self, now: Instant) -> bool {
        let elapsed = now.duration_since(self.started).as_millis() as u64;
        if elapsed >= self.next_look.load(Relaxed) {
            self.next_look.store(elapsed + MILLISECONDS_BETWEEN_LOOKS, Relaxed);
            self.is_exceeded.fetch_or(self.room() == 0, Relaxed);
        }
        self.is_exceeded.load(Relaxed)
    }

    /// Whether so much is taken that the next check should not have to share it.
    pub fn is_crowded(&self) -> bool {
        self.room() < self.limit() / 2
    }
}

/// In bytes, or 0 where the system does not tell. Only Z3's own count limits memory there.
fn resident() -> u64 {
    let pages = std::fs::read_to_string("/proc/self/statm").ok();
    let pages = pages.and_then(|sizes| sizes.split(' ').nth(1)?.parse::<u64>().ok());
    // SAFETY: this only reads a constant of the system.
    let page_bytes = unsafe { libc::sysconf(libc::_SC_PAGESIZE) };
    pages.unwrap_or(0) * u64::try_from(page_bytes).unwrap_or(0)
}

/// Returns freed memory to the system, so that it no longer counts as resident.
pub fn release() {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    // SAFETY: this touches no memory that is in use.
    unsafe {
        libc::malloc_trim(0);
    }
}
