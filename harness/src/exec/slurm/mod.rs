//! The executor for a Slurm cluster whose nodes see the same files as this machine.
//!
//! Jobs are cut into chunks, and each chunk is a task of a job array that appends rows to a file
//! of its own. Whatever is missing when an array has left the queue goes into the next one.

mod array;
mod commands;
pub mod worker;

pub use commands::ensure_installed;

use super::{Job, interrupt};
use crate::{
    experiment::SlurmSettings,
    store::{Machine, Row},
};
use anyhow::{Result, bail};
use array::Array;
use std::{
    collections::HashSet,
    path::Path,
    time::{Duration, Instant},
};

/// Slurm's default MaxArraySize allows this many tasks.
const LARGEST_ARRAY: usize = 1000;
/// How many arrays in a row may end without a single run before the harness gives up.
const ATTEMPTS: usize = 3;

/// Where the rows of a cluster go. It may be handed a row again after a crash.
pub trait Sink {
    fn record(&mut self, machine: &Machine, rows: Vec<Row>) -> Result<()>;
}

/// Runs `jobs` on the cluster, at most `parallel` at a time, with its files under `dir`.
pub fn execute(
    mut jobs: Vec<Job>,
    settings: &SlurmSettings,
    parallel: Option<usize>,
    dir: &Path,
    sink: &mut dyn Sink,
) -> Result<()> {
    let mut fruitless = 0;
    while !jobs.is_empty() {
        let size = settings.chunk_size.get();
        let chunks: Vec<_> = jobs.chunks(size).take(LARGEST_ARRAY).collect();
        let submitted: usize = chunks.iter().map(|chunk| chunk.len()).sum();
        let mut array = Array::create(dir, &chunks)?;
        let mut rows = Vec::new();
        let followed = commands::submit(&array, &chunks, settings, parallel)
            .and_then(|()| follow(&mut array, sink, &mut rows));
        if let Err(error) = followed {
            if let Err(error) = wind_up(array, sink) {
                eprintln!("warning: {error:#}");
            }
            return Err(error);
        }
        let log = array.last_words();
        array.remove()?;
        fruitless = if rows.is_empty() { fruitless + 1 } else { 0 };
        if fruitless == ATTEMPTS {
            bail!("{ATTEMPTS} Slurm arrays in a row ended without finishing a run. {log}");
        }
        if rows.len() < submitted {
            eprintln!("Slurm lost {} runs; resubmitting them. {log}", submitted - rows.len());
        }
        let done: HashSet<_> = rows.iter().map(Row::key).collect();
        jobs.retain(|job| !done.contains(&job.key()));
    }
    Ok(())
}

/// Cancels the arrays that a killed harness left under `dir`, and saves their rows.
pub fn recover(dir: &Path, sink: &mut dyn Sink) -> Result<()> {
    Array::left_in(dir)?.into_iter().try_for_each(|array| wind_up(array, sink))
}

fn follow(array: &mut Array, sink: &mut dyn Sink, seen: &mut Vec<Row>) -> Result<()> {
    let start = Instant::now();
    let mut warned = false;
    loop {
        // Quick for a short experiment, and gentle on the controller during a long one.
        interrupt::sleep(
            (start.elapsed() / 20).clamp(Duration::from_secs(1), Duration::from_secs(30)),
        )?;
        let queued = commands::is_queued(array).unwrap_or_else(|error| {
            // Controllers restart, and the tasks go on meanwhile.
            if !std::mem::replace(&mut warned, true) {
                eprintln!("warning: {error:#}; still waiting");
            }
            true
        });
        seen.extend(array.collect(sink)?);
        if !queued {
            return Ok(());
        }
    }
}

fn wind_up(mut array: Array, sink: &mut dyn Sink) -> Result<()> {
    commands::cancel(&array)?;
    array.collect(sink)?;
    array.remove()
}
