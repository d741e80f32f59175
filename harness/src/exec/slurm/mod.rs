//! The executor for a Slurm cluster whose nodes see the same files as this machine.
//!
//! Jobs are cut into chunks, and each chunk is a task of a job array that appends rows to a file
//! of its own. Whatever is missing when an array has left the queue goes into the next one. Rows
//! can show up long after that, so an array's files stay, and are read, while a run is missing.

mod array;
mod queue;
mod submit;
mod suspects;
pub mod worker;

pub use submit::ensure_installed;

use super::Job;
use crate::{
    experiment::SlurmSettings,
    interrupt,
    store::{Key, Machine, Row},
};
use anyhow::{Result, bail};
use array::Array;
use queue::State;
use std::{
    path::Path,
    time::{Duration, Instant},
};
use suspects::Suspects;

/// Slurm's default MaxArraySize allows this many tasks.
const LARGEST_ARRAY: usize = 1000;
/// How many arrays in a row may end without a single run before the harness gives up.
const ATTEMPTS: u32 = 3;
/// How long to wait for late rows before their runs are submitted again. It doubles with each
/// fruitless array, so that all waits together outlast the minute for which NFS caches a folder.
const GRACE: Duration = Duration::from_secs(10);
const SHORTEST_PAUSE: Duration = Duration::from_secs(1);

/// Where the rows of a cluster go. It is handed most rows more than once.
pub trait Sink {
    fn record(&mut self, machine: Option<&Machine>, rows: Vec<Row>) -> Result<()>;

    fn has(&self, key: Key) -> bool;

    fn say(&self, line: &str) {
        eprintln!("{line}");
    }
}

pub struct Cluster {
    pub settings: SlurmSettings,
    /// The most tasks at a time.
    pub parallel: Option<usize>,
    /// The digest of the plan.
    pub plan: String,
}

impl Cluster {
    /// Runs `jobs`, with their files under `dir`.
    pub fn execute(&self, mut jobs: Vec<Job>, dir: &Path, sink: &mut dyn Sink) -> Result<()> {
        let (mut arrays, mut fruitless) = (Array::left_in(dir)?, 0);
        let (mut suspects, mut size) = (Suspects::default(), self.settings.chunk_size.get());
        while !jobs.is_empty() {
            let chunks: Vec<_> = suspects.chunks(&jobs, size).take(LARGEST_ARRAY).collect();
            let submitted = &jobs[..chunks.iter().map(|chunk| chunk.len()).sum()];
            let array = Array::create(dir, &self.plan, &chunks)?;
            match submit::submit(&array, &chunks, &self.settings, self.parallel) {
                Ok(id) => {
                    sink.say(&format!("Submitted Slurm job {id} with {} tasks", chunks.len()))
                }
                // After a timeout, sbatch fails although the job may exist.
                Err(error) => return wind_up(array, sink).map(Array::remove).and(Err(error)),
            }
            arrays.push(array);
            let followed = follow(&mut arrays, sink)
                .and_then(|()| await_rows(submitted, GRACE * (1 << fruitless), &mut arrays, sink));
            let newest = arrays.pop().expect("it was pushed");
            let missing = match followed {
                Ok(missing) => missing,
                Err(error) => return wind_up(newest, sink).and(Err(error)),
            };
            let log = newest.last_words();
            let has_suspects = suspects.blame(&newest, &chunks, sink)?;
            // A chunk may hold many of them, and each array would find only its first.
            size = if has_suspects { size.div_ceil(2) } else { self.settings.chunk_size.get() };
            fruitless = if missing == submitted.len() && !has_suspects { fruitless + 1 } else { 0 };
            if fruitless == ATTEMPTS {
                bail!("{ATTEMPTS} Slurm arrays in a row ended without finishing a run. {log}");
            }
            let missing = submitted.iter().filter(|job| !sink.has(job.key())).count();
            if missing > 0 {
                sink.say(&format!("Slurm lost {missing} runs; resubmitting them. {log}"));
                arrays.push(newest);
            } else {
                newest.remove();
            }
            jobs.retain(|job| !sink.has(job.key()));
        }
        Ok(())
    }
}

/// Cancels the arrays that an earlier harness left under `dir`, and saves their rows. Those of
/// another `plan` move to `aside`, since no later row of theirs could be vouched for.
pub fn recover(dir: &Path, plan: Option<&str>, aside: &Path, sink: &mut dyn Sink) -> Result<()> {
    for array in Array::left_in(dir)? {
        let array = wind_up(array, sink)?;
        if plan.is_none() || array.plan().as_deref() != plan {
            array.retire(aside)?;
        }
    }
    Ok(())
}

/// Removes the arrays under `dir`, once every run of their plan is done.
pub fn tidy(dir: &Path) -> Result<()> {
    Array::left_in(dir).map(|arrays| arrays.into_iter().for_each(Array::remove))
}

/// Collects from all `arrays` until the last has left the queue.
fn follow(arrays: &mut [Array], sink: &mut dyn Sink) -> Result<()> {
    let (start, mut last_news) = (Instant::now(), None);
    loop {
        // Quick for a short experiment, and gentle on the controller during a long one.
        interrupt::sleep((start.elapsed() / 20).clamp(SHORTEST_PAUSE, Duration::from_secs(30)))?;
        let newest = arrays.last().expect("there is one to follow");
        let news = match queue::state(newest) {
            Ok(State::Gone) => return Ok(()),
            Ok(state) => state.news(newest),
            // Controllers restart, and the tasks go on meanwhile.
            Err(error) => Some(format!("warning: {error:#}; still waiting")),
        };
        if let Some(line) = news.filter(|line| Some(line) != last_news.as_ref()) {
            sink.say(&line);
            last_news = Some(line);
        }
        arrays.iter_mut().try_for_each(|array| array.collect(sink))?;
    }
}

/// Collects until each of `jobs` has its row or `grace` is over, and says how many have none.
fn await_rows(
    jobs: &[Job],
    grace: Duration,
    arrays: &mut [Array],
    sink: &mut dyn Sink,
) -> Result<usize> {
    let start = Instant::now();
    loop {
        arrays.iter_mut().try_for_each(|array| array.collect(sink))?;
        let missing = jobs.iter().filter(|job| !sink.has(job.key())).count();
        if missing == 0 || start.elapsed() >= grace {
            return Ok(missing);
        }
        interrupt::sleep(SHORTEST_PAUSE)?;
    }
}

/// A machine with no Slurm cannot cancel anything, and can still use the rows.
fn wind_up(mut array: Array, sink: &mut dyn Sink) -> Result<Array> {
    if let Err(error) = queue::cancel(&array) {
        sink.say(&format!("warning: {error:#}"));
    }
    array.collect(sink).map(|()| array)
}
