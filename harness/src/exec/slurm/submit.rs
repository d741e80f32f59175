//! `sbatch`.

use super::array::Array;
use crate::{exec::Job, experiment::SlurmSettings, store::shell_word, tool};
use anyhow::{Context, Result};
use std::{env, fs, path::Path, process::Command};

/// What the worker and its supervisor need beside the solver.
const SPARE_MIB: u64 = 128;
/// For starting, and for a slow file system.
const SPARE_MINUTES: f64 = 2.0;

/// Refuses a machine that cannot submit jobs.
pub fn ensure_installed() -> Result<()> {
    ["sbatch", "squeue", "scancel"].into_iter().try_for_each(|program| {
        let found = which::which(program).ok().map(drop);
        found.with_context(|| format!("`{program}` is not on the PATH; run this on a login node"))
    })
}

/// Returns the job's id.
pub fn submit(
    array: &Array,
    chunks: &[&[Job]],
    settings: &SlurmSettings,
    parallel: Option<usize>,
) -> Result<String> {
    let quote = |path: &Path| shell_word(&path.to_string_lossy());
    let script = format!(
        "#!/bin/sh\nexec {} slurm-task {}/\"$SLURM_ARRAY_TASK_ID\".json\n",
        quote(&env::current_exe()?),
        quote(&array.dir),
    );
    fs::write(array.dir.join("task.sh"), script)?;

    let seconds = |chunk: &&[Job]| chunk.iter().map(|job| job.longest_s() + 1.0).sum::<f64>();
    let minutes = (chunks.iter().map(seconds).fold(0.0, f64::max) / 60.0 + SPARE_MINUTES).ceil();
    let memory = chunks.iter().copied().flatten().map(|job| job.limits.memory_mib).max();
    let throttle = parallel.map(|count| format!("%{count}")).unwrap_or_default();
    // Slurm refuses two ways of asking for the same thing.
    let unless = |theirs: &str, ours: String| {
        settings.options.iter().all(|option| !option.starts_with(theirs)).then_some(ours)
    };
    let mut sbatch = Command::new("sbatch");
    sbatch
        .args(["--parsable", "--nodes=1", "--ntasks=1", &format!("--time={minutes}")])
        .args(unless("--cpus-per-gpu", "--cpus-per-task=1".to_owned()))
        .args(unless("--mem-per-", format!("--mem={}M", memory.unwrap_or(0) + SPARE_MIB)))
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
    chosen_clusters(&settings.options).map_or(Ok(()), |names| array.set_clusters(&names))?;
    let reply = tool::output(&mut sbatch)?;
    // The last line reads `ID` or `ID;CLUSTER`; a site's plugins may print others.
    let reply = reply.lines().last().unwrap_or_default();
    let Some((id, cluster)) = reply.split_once(';') else { return Ok(reply.to_owned()) };
    array.set_clusters(cluster).map(|()| format!("{id} on {cluster}"))
}

/// Slurm expands `%` anywhere in the path, and has no way to write a backslash beside a pattern.
fn log_pattern(dir: &Path) -> String {
    match dir.to_string_lossy() {
        dir if dir.contains('\\') => "/dev/null".to_owned(),
        dir => format!("{}/%a.log", dir.replace('%', "%%")),
    }
}

/// The clusters that the user's options or environment send the job to.
fn chosen_clusters(options: &[String]) -> Option<String> {
    let value = |(index, option): (usize, &String)| match option.split_once('=') {
        Some(("--clusters" | "--cluster", value)) => Some(value.to_owned()),
        None if ["--clusters", "--cluster", "-M"].contains(&&**option) => {
            options.get(index + 1).cloned()
        }
        _ => option.strip_prefix("-M").map(str::to_owned),
    };
    let inherited = || env::var("SBATCH_CLUSTERS").or(env::var("SLURM_CLUSTERS")).ok();
    options.iter().enumerate().rev().find_map(value).or_else(inherited).filter(|it| !it.is_empty())
}
