//! Runs during which a task ended. One that always takes its task along, as by exhausting the node's
//! memory, must not hold up the rest of its chunk for ever.

use super::{Sink, array::Array};
use crate::{
    exec::Job,
    store::{Row, Status},
};
use anyhow::Result;
use std::collections::HashMap;

/// How many tasks may end during a run before it is an error. Preemption hits the innocent too.
const STRIKES: u32 = 3;

/// How many tasks have ended during each run.
#[derive(Default)]
pub struct Suspects(HashMap<String, u32>);

impl Suspects {
    /// Cuts `jobs` into chunks of up to `size`. A suspect has a chunk to itself.
    pub fn chunks<'a>(&self, jobs: &'a [Job], size: usize) -> impl Iterator<Item = &'a [Job]> {
        let is_clear = |job: &Job| self.0.is_empty() || !self.0.contains_key(&name(job));
        let stretches = jobs.chunk_by(move |a, b| is_clear(a) && is_clear(b));
        stretches.flat_map(move |stretch| stretch.chunks(size))
    }

    /// Blames the first open run of each task of `array` that was cut off, and says if there is one.
    pub fn blame(&mut self, array: &Array, chunks: &[&[Job]], sink: &mut dyn Sink) -> Result<bool> {
        let mut any = false;
        for (task, chunk) in chunks.iter().enumerate() {
            let open = chunk.iter().find(|job| !sink.has(job.key()));
            let Some(job) = open.filter(|_| array.was_cut_off(task)) else { continue };
            let strikes = self.0.entry(name(job)).or_default();
            (*strikes, any) = (*strikes + 1, true);
            if *strikes == STRIKES {
                let detail = format!("its Slurm task ended during this run {STRIKES} times").into();
                sink.record(None, vec![Row { status: Status::Error, detail, ..job.blank_row() }])?;
            }
        }
        Ok(any)
    }
}

fn name(job: &Job) -> String {
    format!("{:?}", job.key())
}
