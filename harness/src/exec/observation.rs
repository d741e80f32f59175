//! What a process did, and the status that follows from it.

use super::output::Said;
use crate::store::Status;
use serde::{Deserialize, Serialize};
use std::io;

/// How Z3, Rust, C++, libc, Python and Java say that an allocation failed, in lower case.
const OUT_OF_MEMORY: [&str; 5] =
    ["out of memory", "memory allocation of", "bad_alloc", "cannot allocate memory", "memoryerror"];

/// Why a process ended.
#[derive(Debug, Serialize, Deserialize)]
pub enum End {
    Exited(i32),
    /// By the named signal, which the harness did not send.
    Killed(String),
    Timeout,
    Memout,
    NotStarted(String),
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
        let end = End::NotStarted(format!("cannot start {program}: {error}"));
        Self { end, wall_s: 0.0, cpu_s: 0.0, peak_mib: 0.0, said: Said::default() }
    }

    /// The `status` and `detail` of the row. A `floor` is not expected to answer.
    pub fn verdict(&self, floor: bool) -> (Status, String) {
        let said = &self.said;
        let unfinished = |status| {
            let printed = said.status.map(|status| format!("printed {status}, but did not exit"));
            (status, printed.unwrap_or_default())
        };
        match (&self.end, said.status) {
            (End::Timeout, _) => unfinished(Status::Timeout),
            (End::Memout, _) => unfinished(Status::Memout),
            (End::NotStarted(reason), _) => (Status::Error, one_line(reason)),
            (End::Killed(signal), _) => self.failure(&format!("killed by {signal}")),
            (End::Exited(0), _) if floor => (Status::Unknown, String::new()),
            (&End::Exited(code), Some(status)) if !floor && self.stands_by(status, code) => {
                (status, if status.is_answer() { String::new() } else { one_line(&said.stderr) })
            }
            (End::Exited(0), None) => self.failure("no answer"),
            (End::Exited(code), _) => self.failure(&format!("exit code {code}")),
        }
    }

    fn stands_by(&self, status: Status, exit_code: i32) -> bool {
        let agrees = match exit_code {
            0 => true,
            // A later command failed, such as `(get-model)` after `unsat`.
            1 => self.said.error.is_some(),
            // The convention of SAT solvers.
            10 => status == Status::Sat,
            20 => status == Status::Unsat,
            _ => false,
        };
        agrees && !self.said.error_came_first
    }

    fn failure(&self, reason: &str) -> (Status, String) {
        let Said { error, stdout, stderr, .. } = &self.said;
        let hidden_error = error.as_deref().filter(|error| !stdout.contains(error));
        let parts = [reason, hidden_error.unwrap_or_default(), stdout, stderr];
        let parts: Vec<_> = parts.into_iter().filter(|part| !part.is_empty()).collect();
        let detail = one_line(&parts.join(": "));
        let lower = detail.to_lowercase();
        let out_of_memory = OUT_OF_MEMORY.iter().any(|phrase| lower.contains(phrase));
        (if out_of_memory { Status::Memout } else { Status::Error }, detail)
    }
}

/// Keeps `runs.csv` at a line per run, and control characters away from terminals.
fn one_line(text: &str) -> String {
    let lines = text.split(['\r', '\n']).map(str::trim).filter(|line| !line.is_empty());
    lines.collect::<Vec<_>>().join(" | ").replace(char::is_control, " ")
}
