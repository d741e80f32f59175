//! What a task of the job array does on its node.

use super::array::BUSY;
use crate::{
    exec::{Job, Runner},
    interrupt, linux,
    store::{self, Row, RowWriter},
};
use anyhow::{Context, Result};
use std::{fs, path::Path};

/// Runs the jobs in the file `chunk`, and writes their rows beside it.
pub fn run(chunk: &Path) -> Result<()> {
    interrupt::catch()?;
    let bytes = fs::read(chunk).with_context(|| format!("cannot read {}", chunk.display()))?;
    let jobs: Vec<Job> = serde_json::from_slice(&bytes)?;
    let machine = linux::machine();
    store::replace_file(&chunk.with_extension("machine"), &serde_json::to_vec(&machine)?)?;
    let mut rows = RowWriter::create(&chunk.with_extension("csv"), &[])?;
    let mut runner = Runner::start()?;
    let busy = chunk.with_extension(BUSY);
    store::replace_file(&busy, b"")?;
    let done = jobs.iter().try_for_each(|job| {
        rows.append(&Row { cpu: machine.cpu.as_str().into(), ..runner.run(job)? })?;
        // The node may fail during the next run, and take its cache of the shared files along.
        rows.sync()
    });
    interrupt::check()?;
    // An error of the harness's own is not the fault of the run.
    done.and(fs::remove_file(&busy).with_context(|| format!("cannot remove {}", busy.display())))
}
