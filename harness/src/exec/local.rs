//! The executor for this machine.

use super::{Job, Runner};
use crate::{linux, store::Row};
use anyhow::Result;
use std::sync::{
    Mutex,
    atomic::{AtomicUsize, Ordering},
};

/// Runs `jobs`, `parallel` at a time, and hands each row to `record` with the index of its job.
pub fn execute(
    jobs: &[Job],
    parallel: usize,
    record: impl FnMut(usize, Row) -> Result<()> + Send,
) -> Result<()> {
    let Some(largest_cap) = jobs.iter().map(|job| job.limits.memory_mib).max() else {
        return Ok(());
    };
    let parallel = parallel.min(jobs.len());
    let available = linux::machine().memory_mib;
    if largest_cap.saturating_mul(parallel as u64) > available {
        eprintln!(
            "warning: {parallel} jobs × {largest_cap} MiB exceeds this machine's memory of \
             {available} MiB; lower --jobs or --memory"
        );
    }
    // A shared counter, where splitting the list would part the runs that should take turns.
    let next = AtomicUsize::new(0);
    let record = Mutex::new(record);
    let work = || {
        let mut runner = Runner::start()?;
        loop {
            let index = next.fetch_add(1, Ordering::Relaxed);
            let Some(job) = jobs.get(index) else { return Ok(()) };
            let row = runner.run(job)?;
            record.lock().expect("no worker panics")(index, row)?;
        }
    };
    let pool = rayon::ThreadPoolBuilder::new().num_threads(parallel).build()?;
    let stop_the_others = |_: &anyhow::Error| next.store(jobs.len(), Ordering::Relaxed);
    pool.broadcast(|_| work().inspect_err(stop_the_others)).into_iter().collect()
}
