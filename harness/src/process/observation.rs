//! What a process did.

use super::output::Said;
use serde::{Deserialize, Serialize};
use std::io;

/// Why a process ended.
#[derive(Debug, Serialize, Deserialize)]
pub enum End {
    Exited(i32),
    /// By the named signal, which the harness did not send.
    Killed(String),
    Timeout,
    Memout,
    /// It was paused while its clock ran, so its time means nothing.
    Suspended,
    /// It did not start or could not be followed, for this reason.
    Unobserved(String),
}

/// The measurements of one process tree.
#[derive(Debug, Serialize, Deserialize)]
pub struct Observation {
    pub end: End,
    pub wall_s: f64,
    pub cpu_s: f64,
    pub peak_mib: f64,
    pub said: Said,
}

impl Observation {
    pub fn not_started(program: &str, error: &io::Error) -> Self {
        Self::lacking(format!("cannot start {program}: {error}"))
    }

    pub fn lacking(reason: String) -> Self {
        let end = End::Unobserved(reason);
        Self { end, wall_s: 0.0, cpu_s: 0.0, peak_mib: 0.0, said: Said::default() }
    }
}
