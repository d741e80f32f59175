//! What is asked of one process, and what is seen of it.

mod capture;
mod observation;
mod output;
mod replies;

pub use capture::HEAD;
pub use observation::{End, Observation};
pub use output::{Output, Said};

use crate::problem::LeadIn;
use serde::{Deserialize, Serialize};
use std::{collections::BTreeMap, path::PathBuf, time::Duration};

/// What one run's whole process tree may use.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Limits {
    pub timeout_s: f64,
    pub memory_mib: u64,
}

impl Limits {
    pub fn timeout(self) -> Duration {
        Duration::from_secs_f64(self.timeout_s)
    }
}

/// What it takes to understand a solver's output.
#[derive(Default, Serialize, Deserialize)]
pub struct Script {
    /// How many answers are awaited.
    pub checks: usize,
    pub lead_ins: Vec<LeadIn>,
    /// Whether `:produce-models` was put in at the start, and `get-model` after each check.
    pub asks_for_models: bool,
    /// The text before a number that each check prints, and that is to be summed.
    pub counter: Option<String>,
}

/// A process to run.
#[derive(Serialize, Deserialize)]
pub struct Request {
    pub command: Vec<String>,
    pub limits: Limits,
    /// Variables beside the harness's own.
    pub env: BTreeMap<String, String>,
    pub cwd: Option<PathBuf>,
    /// The file to read as standard input.
    pub stdin: Option<PathBuf>,
    pub script: Script,
    /// Files that get a copy of standard output and of standard error.
    pub capture: Option<[PathBuf; 2]>,
}

impl Request {
    pub fn new(command: Vec<String>, limits: Limits) -> Self {
        let (env, script) = Default::default();
        Self { command, limits, env, cwd: None, stdin: None, script, capture: None }
    }
}
