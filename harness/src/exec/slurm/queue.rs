//! `squeue` and `scancel`.

use super::array::Array;
use crate::tool;
use anyhow::{Context, Result, ensure};
use std::{
    env,
    process::Command,
    thread,
    time::{Duration, Instant},
};

/// Well above Slurm's default KillWait of 30 seconds.
const CANCEL_PATIENCE: Duration = Duration::from_secs(120);

/// Parts of the reasons, from squeue's manual, that no amount of waiting removes.
const LASTING: [&str; 11] = [
    "BadConstraints",
    "Invalid",
    "NeverSatisfied",
    "NotAllowed",
    "PartitionConfig",
    "PartitionNodeLimit",
    "PartitionTimeLimit",
    "PerJob",
    "PerNode",
    "JobHeld",
    "requeued held",
];

/// Where an array stands.
#[derive(PartialEq)]
pub enum State {
    /// No task runs, for this reason.
    Waiting(String),
    /// Some task is running, suspended or still ending.
    Active,
    Gone,
}

impl State {
    /// What to tell the user, if anything.
    pub fn news(&self, array: &Array) -> Option<String> {
        let Self::Waiting(reason) = self else { return None };
        let advice = match LASTING.iter().any(|part| reason.contains(part)) {
            true => ". It cannot start as it is: press Ctrl-C and change [slurm], or use scontrol",
            false => "",
        };
        (reason != "None").then(|| format!("Slurm job {} waits: {reason}{advice}", array.name()))
    }
}

/// `program`, aimed at the tasks of `array`.
fn about(array: &Array, program: &str) -> Command {
    let mut command = Command::new(program);
    command.args(["--name", &array.name()]);
    command.args(array.clusters().map(|clusters| format!("--clusters={clusters}")));
    // Filters that users set for their own work would hide the tasks.
    let prefix = format!("{}_", program.to_uppercase());
    for (name, _) in env::vars_os().filter(|(name, _)| name.to_string_lossy().starts_with(&prefix))
    {
        command.env_remove(name);
    }
    command
}

pub fn state(array: &Array) -> Result<State> {
    let list =
        tool::output(about(array, "squeue").args(["--noheader", "--all", "--format=%T %r"]))?;
    // With --clusters, a heading comes before each cluster's tasks.
    let tasks = list.lines().filter(|line| !line.is_empty() && !line.starts_with("CLUSTER:"));
    let reasons: Option<Vec<_>> = tasks.map(|line| line.strip_prefix("PENDING ")).collect();
    Ok(match reasons.as_deref() {
        None => State::Active,
        Some([]) => State::Gone,
        Some([reason, ..]) => State::Waiting((*reason).to_owned()),
    })
}

/// Returns when the tasks have stopped writing.
pub fn cancel(array: &Array) -> Result<()> {
    let cancel = || -> Result<()> {
        tool::output(&mut about(array, "scancel"))?;
        let start = Instant::now();
        while state(array)? != State::Gone {
            ensure!(start.elapsed() < CANCEL_PATIENCE, "it is still in the queue");
            thread::sleep(Duration::from_millis(500));
        }
        Ok(())
    };
    cancel().with_context(|| format!("cannot cancel the Slurm job {}", array.name()))
}
