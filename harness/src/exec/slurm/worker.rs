//! What a task of the job array does on its node.

use crate::{
    exec::{Job, Runner},
    interrupt, linux,
    store::{self, RowWriter},
};
use anyhow::{Context, Result};
use std::{fs, path::Path};

/// Runs the jobs in the file `chunk`, and writes their rows beside it.
pub fn run(chunk: &Path) -> Result<()> {
    interrupt::catch()?;
    let bytes = fs::read(chunk).with_context(|| format!("cannot read {}", chunk.display()))?;
    let jobs: Vec<Job> = serde_json::from_slice(&bytes)?;
    store::replace_file(&chunk.with_extension("machine"), &serde_json::to_vec(&linux::machine())?)?;
    let mut rows = RowWriter::create(&chunk.with_extension("csv"), &[])?;
    let mut runner = Runner::start()?;
    // The node may fail during the next run, and take its cache of the shared files along.
    jobs.iter().try_for_each(|job| rows.append(&runner.run(job)?).and_then(|()| rows.sync()))
}
