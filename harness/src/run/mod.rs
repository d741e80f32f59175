//! `expsmt-bench run`: from an experiment file to a result folder.

mod changes;
mod failed;
mod folder;
mod manifest;
mod progress;
mod relative_paths;

pub use folder::{Folder, OnChange};
pub use manifest::describe;
pub use progress::Progress;

use crate::{
    exec::{Job, local, numbers, order, slurm},
    experiment::{ExperimentFile, Options, Plan, Suite},
    interrupt, linux, report,
    store::{Key, Machine, Row, Status},
};
use anyhow::{Context, Result};
use clap::builder::{PossibleValuesParser, TypedValueParser};
use std::{
    collections::BTreeMap,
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
#[command(args_override_self = true)] // The Makefile puts its own flags before the user's.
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
    /// Set aside and repeat the runs that ended in an error, or with one of these statuses
    #[arg(long, value_name = "STATUS,…", num_args = 0..=1, require_equals = true)]
    #[arg(value_delimiter = ',', default_missing_value = "error")]
    #[arg(value_parser = PossibleValuesParser::new(["error", "timeout", "memout", "unknown"])
        .try_map(|name| name.parse::<Status>()))]
    rerun_failed: Vec<Status>,
    /// Set aside all earlier runs in the folder, and start again
    #[arg(long)]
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
    if !flags.rerun_failed.is_empty() {
        folder.reopen(&rounds, &flags.rerun_failed)?;
    }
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
    warn_of_absent_numbers(&plan, folder.rows());
    // A large experiment's rows need not be in memory twice.
    let _lock = folder.into_lock();
    report::run(report::Args::whole(&flags.out))
}

/// A misspelt name would otherwise show only as a column that is not there.
fn warn_of_absent_numbers(plan: &Plan, rows: &[Row]) {
    let mut absent = BTreeMap::<_, Vec<_>>::new();
    for config in plan.solvers.iter().map(|solver| &solver.info) {
        let rows = rows.iter().filter(|row| *row.config == config.name);
        for name in &config.numbers {
            let mut labels = rows.clone().flat_map(|row| row.numbers.iter());
            if !labels.any(|(label, _)| numbers::is_picked_by(name, label)) {
                absent.entry(name).or_default().push(config.name.as_str());
            }
        }
    }
    for (name, configs) in absent {
        let configs = configs.join(", ");
        eprintln!("warning: no run of {configs} printed a number `{name}`; see --keep-output");
    }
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
