//! `expsmt-bench run`: from an experiment file to a result folder.

mod changes;
mod folder;
mod manifest;
mod progress;
mod relative_paths;

pub use folder::{Folder, OnChange};
pub use manifest::describe;
pub use progress::Progress;

use crate::{
    exec::{Job, local, order, slurm},
    experiment::{ExperimentFile, Options, Plan, Suite},
    interrupt, linux, report,
    store::{Key, Machine, Row},
};
use anyhow::{Context, Result};
use std::{
    num::NonZero,
    path::{self, PathBuf},
    process::ExitCode,
};

/// What every error during the runs ends in.
pub const RESUMABLE: &str = "stopped; finished runs are kept, and the same command resumes";

#[derive(clap::Args)]
pub struct Args {
    /// The experiment file; `expsmt-bench init` writes one
    #[arg(value_name = "EXPERIMENT.toml")]
    experiment: PathBuf,
    #[command(flatten)]
    flags: Flags,
}

/// How to run an experiment.
#[derive(clap::Args)]
pub struct Flags {
    /// The result folder; an unfinished one is resumed
    #[arg(long, value_name = "DIR")]
    pub out: PathBuf,
    /// Runs at a time [default: one per core; under Slurm, what the cluster allows]
    #[arg(long, short, value_name = "N")]
    jobs: Option<NonZero<usize>>,
    #[command(flatten)]
    options: Options,
    /// The expsmt executable for presets [default: beside this program, else on the PATH]
    #[arg(long, value_name = "PATH")]
    solver: Option<PathBuf>,
    /// Where the runs happen
    #[arg(long, value_enum, default_value_t)]
    executor: Executor,
    /// Set aside and repeat the runs whose solver, instance, limits or CPU changed
    #[arg(long)]
    rerun_changed: bool,
    /// Set aside all earlier runs in the folder, and start again
    #[arg(long, conflicts_with = "rerun_changed")]
    fresh: bool,
    /// Store what each run prints, up to 512 KiB of each stream, under output/
    #[arg(long)]
    keep_output: bool,
    /// Record paths relative to the current folder, for results that are to be shared
    #[arg(long)]
    relative_paths: bool,
}

#[derive(Clone, Copy, Default, PartialEq, clap::ValueEnum)]
enum Executor {
    /// This machine
    #[default]
    Local,
    /// A job array on a Slurm cluster
    Slurm,
}

pub fn run(args: &Args) -> Result<ExitCode> {
    run_file(&ExperimentFile::read(&args.experiment)?, &args.flags)
}

pub fn run_file(file: &ExperimentFile, flags: &Flags) -> Result<ExitCode> {
    let suites = Suite::choose(file, &flags.options)?;
    let plan = Plan::new(file, &flags.options, suites, flags.solver.as_deref())?;
    let chosen_jobs = flags.jobs.map(usize::from);
    let parallel = chosen_jobs.unwrap_or_else(|| linux::machine().cores);
    let mut manifest = describe(file, &plan, parallel);
    if flags.executor == Executor::Slurm {
        slurm::ensure_installed()?;
        manifest.executor = "slurm".to_owned();
        manifest.jobs = chosen_jobs.unwrap_or(0);
        manifest.machine = Machine::default(); // The first node to report fills it in.
    }
    if flags.relative_paths {
        relative_paths::apply(&mut manifest)?;
    }
    let on_change = match flags {
        Flags { fresh: true, .. } => OnChange::RerunAll,
        Flags { rerun_changed: true, .. } => OnChange::RerunChanged,
        _ => OnChange::Refuse,
    };
    let mut folder = Folder::open(&flags.out, file, &plan, manifest, on_change)?;

    let keep_in = flags.keep_output.then(|| path::absolute(&flags.out)).transpose()?;
    let mut rounds = Job::rounds(&plan, keep_in.as_deref());
    let planned = rounds.iter().map(Vec::len).sum();
    rounds.iter_mut().for_each(|round| round.retain(|job| !folder.has(job.key())));
    let jobs = order::balanced(rounds, |job| job.solver.info.name.clone(), plan.seed);
    let mut recorder =
        Recorder { progress: Progress::new(planned, jobs.len()), folder: &mut folder };
    interrupt::catch()?;
    let executed = match flags.executor {
        Executor::Local => recorder.execute_locally(&jobs, parallel),
        Executor::Slurm => {
            let settings = file.slurm.clone().unwrap_or_default();
            let cluster = slurm::Cluster { settings, parallel: chosen_jobs, plan: plan.digest() };
            cluster.execute(jobs, &flags.out, &mut recorder)
        }
    };
    drop(recorder);
    executed.and(folder.sync()).context(RESUMABLE)?;
    slurm::tidy(&flags.out)?;
    // A large experiment's rows need not be in memory twice.
    let _lock = folder.into_lock();
    report::run(report::Args::whole(&flags.out))
}

/// Sends each row to the disk and to the user.
struct Recorder<'a> {
    folder: &'a mut Folder,
    progress: Progress,
}

impl Recorder<'_> {
    fn execute_locally(&mut self, jobs: &[Job], parallel: usize) -> Result<()> {
        local::execute(jobs, parallel, |_, row| {
            self.progress.advance(&row);
            self.folder.append(row)
        })
    }
}

impl slurm::Sink for Recorder<'_> {
    fn record(&mut self, machine: Option<&Machine>, rows: Vec<Row>) -> Result<()> {
        let new = rows.iter().filter(|row| !self.folder.has(row.key()));
        new.for_each(|row| self.progress.advance(row));
        self.folder.record(machine, rows)
    }

    fn has(&self, key: Key) -> bool {
        self.folder.has(key)
    }

    fn say(&self, line: &str) {
        self.progress.say(line);
    }
}
