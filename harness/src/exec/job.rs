//! One run to be done, and how it becomes a row.

use super::{Request, Supervisor};
use crate::{
    experiment::{Instance, Limits, Solver, smtlib},
    store::Row,
};
use anyhow::{Context, Result};
use serde::{Deserialize, Serialize};
use std::{fs, io::Write, sync::Arc};
use tempfile::NamedTempFile;

/// All that a run needs, so that it can be sent to another machine.
#[derive(Clone, Serialize, Deserialize)]
pub struct Job {
    pub suite: Arc<str>,
    pub instance: Arc<Instance>,
    pub solver: Arc<Solver>,
    pub limits: Limits,
    pub repetition: u32,
}

impl Job {
    /// The [`Row::key`] of its row.
    pub fn key(&self) -> (&str, &str, &str, u32) {
        (&self.suite, &self.instance.name, &self.solver.info.name, self.repetition)
    }
}

/// Does jobs, one after the other.
pub struct Runner(Supervisor);

impl Runner {
    pub fn start() -> Result<Self> {
        Supervisor::start().map(Self)
    }

    /// Whatever the solver does is a row. An error is the harness's own, and leaves the job open.
    pub fn run(&mut self, job: &Job) -> Result<Row> {
        let Job { instance, solver, .. } = job;
        let copy = solver.prelude.as_ref().map(|text| with_prelude(instance, text)).transpose()?;
        let file = copy.as_ref().map_or(instance.path(), |copy| copy.path()).to_string_lossy();
        let command =
            solver.info.command.iter().map(|word| word.replace("{file}", &file)).collect();
        let observation = self.0.run(&Request { command, limits: job.limits })?;
        for stamp in solver.stamps.iter().chain([&instance.stamp]) {
            stamp.ensure_unchanged()?;
        }
        let (status, detail) = observation.verdict(solver.info.floor);
        Ok(Row {
            suite: job.suite.to_string(),
            instance: instance.name.clone(),
            config: solver.info.name.clone(),
            status,
            expected: instance.expected,
            wall_s: observation.wall_s,
            cpu_s: observation.cpu_s,
            peak_mib: observation.peak_mib,
            repetition: job.repetition,
            detail,
        })
    }
}

fn with_prelude(instance: &Instance, prelude: &str) -> Result<NamedTempFile> {
    let write = || {
        let copy = NamedTempFile::with_suffix(".smt2")?;
        let text = smtlib::with_prelude(&fs::read(instance.path())?, prelude);
        copy.as_file().write_all(&text).map(|()| copy)
    };
    write().with_context(|| format!("cannot copy {} with its prelude", instance.path().display()))
}
