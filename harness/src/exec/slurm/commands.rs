//! `sbatch`, `squeue` and `scancel`.

use super::array::Array;
use crate::{exec::Job, experiment::SlurmSettings, store::shell_word, tool};
use anyhow::{Context, Result, ensure};
use std::{
    env, fs,
    path::Path,
    process::Command,
    thread,
    time::{Duration, Instant},
};

/// What the worker and its supervisor need beside the solver.
const SPARE_MIB: u64 = 128;
/// For starting, and for a slow file system.
const SPARE_MINUTES: f64 = 2.0;

/// Well above Slurm's default KillWait of 30 seconds.
const CANCEL_PATIENCE: Duration = Duration::from_secs(120);

/// Refuses a machine that cannot submit jobs.
pub fn ensure_installed() -> Result<()> {
    ["sbatch", "squeue", "scancel"].into_iter().try_for_each(|program| {
        let found = which::which(program).ok().map(drop);
        found.with_context(|| format!("`{program}` is not on the PATH; run this on a login node"))
    })
}

pub fn submit(
    array: &Array,
    chunks: &[&[Job]],
    settings: &SlurmSettings,
    parallel: Option<usize>,
) -> Result<()> {
    let quote = |path: &Path| shell_word(&path.to_string_lossy());
    let script = format!(
        "#!/bin/sh\nexec {} slurm-task {}/\"$SLURM_ARRAY_TASK_ID\".json\n",
        quote(&env::current_exe()?),
        quote(&array.dir),
    );
    fs::write(array.dir.join("task.sh"), script)?;

    let seconds = |chunk: &&[Job]| chunk.iter().map(|job| job.limits.timeout_s + 1.0).sum::<f64>();
    let minutes = (chunks.iter().map(seconds).fold(0.0, f64::max) / 60.0 + SPARE_MINUTES).ceil();
    let memory = chunks.iter().copied().flatten().map(|job| job.limits.memory_mib).max();
    let throttle = parallel.map(|count| format!("%{count}")).unwrap_or_default();
    let mut sbatch = Command::new("sbatch");
    sbatch
        .args(["--parsable", "--nodes=1", "--ntasks=1", "--cpus-per-task=1"])
        .args([format!("--time={minutes}"), format!("--mem={}M", memory.unwrap_or(0) + SPARE_MIB)])
        .args(settings.partition.iter().map(|name| format!("--partition={name}")))
        .args(settings.account.iter().map(|name| format!("--account={name}")))
        // The later option wins: the user may override those above, but not those below.
        .args(&settings.options)
        .args([
            format!("--job-name={}", array.name()),
            format!("--array=0-{}{throttle}", chunks.len() - 1),
        ])
        .args(["--no-requeue", &format!("--output={}", log_pattern(&array.dir))])
        .arg(array.dir.join("task.sh"));
    let id = tool::output(&mut sbatch)?;
    eprintln!("Submitted Slurm job {id} with {} tasks", chunks.len());
    Ok(())
}

/// Slurm expands `%` anywhere in the path, and has no way to write a backslash beside a pattern.
fn log_pattern(dir: &Path) -> String {
    match dir.to_string_lossy() {
        dir if dir.contains('\\') => "/dev/null".to_owned(),
        dir => format!("{}/%a.log", dir.replace('%', "%%")),
    }
}

/// Whether any task is waiting, running or still ending.
pub fn is_queued(array: &Array) -> Result<bool> {
    let mut squeue = Command::new("squeue");
    squeue.args(["--noheader", "--all", "--format=%i", "--name", &array.name()]);
    // Filters that users set for their own listings would hide the tasks.
    for (name, _) in
        env::vars_os().filter(|(name, _)| name.as_encoded_bytes().starts_with(b"SQUEUE_"))
    {
        squeue.env_remove(name);
    }
    Ok(!tool::output(&mut squeue)?.is_empty())
}

/// Returns when the tasks have stopped writing.
pub fn cancel(array: &Array) -> Result<()> {
    let cancel = || -> Result<()> {
        tool::output(Command::new("scancel").args(["--name", &array.name()]))?;
        let start = Instant::now();
        while is_queued(array)? {
            ensure!(start.elapsed() < CANCEL_PATIENCE, "it is still in the queue");
            thread::sleep(Duration::from_millis(500));
        }
        Ok(())
    };
    cancel().with_context(|| {
        format!("cannot cancel the Slurm job {} of {}", array.name(), array.dir.display())
    })
}
