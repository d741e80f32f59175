//! The command line. Each subcommand's options live beside its code.

mod docs;

use crate::{
    compare, exec::slurm, experiment, export::terminal, generate, init, linux, merge, problem,
    report, run, study, text, tool, track,
};
use anyhow::Result;
use clap::{CommandFactory, Parser, Subcommand};
use std::{
    path::{Path, PathBuf},
    process::{self, ExitCode},
};

/// Runs, compares and reports experiments with SMT solvers.
#[derive(Parser)]
#[command(name = "expsmt-bench", version, disable_version_flag = true)]
#[command(arg_required_else_help = true, args_conflicts_with_subcommands = true)]
#[command(after_help = "Exit status: 0 all is well, 1 a wrong answer or a regression, \
                        2 the job could not be done.")]
pub struct Cli {
    /// Print the versions of this program, of the solver and of its Z3
    #[arg(long, short = 'V')]
    version: bool,
    #[command(subcommand)]
    command: Option<Command>,
}

#[derive(Subcommand)]
enum Command {
    /// Write a commented experiment to start from
    Init(init::Args),
    /// Run an experiment, and write its rows and its report
    Run(run::Args),
    /// Run the ablation study of Frohn and Giesl on a copy of their suites
    Study(study::Args),
    /// Write the tables and plots of a result folder, and print a summary
    Report(report::Args),
    /// Join result folders into a new one, and write its report
    Merge(merge::Args),
    /// List what changed between two result folders; exits 1 on a regression
    Compare(compare::Args),
    /// Build and measure commits of the solver, and keep their history
    Track(track::Args),
    /// Turn recurrences and their claimed solutions into SMT-LIB problems
    Generate(generate::Args),
    /// Print a problem unpacked and with a prelude put in, as a solver gets it
    Prelude {
        /// The text to put in after set-logic
        prelude: PathBuf,
        /// The problem
        file: PathBuf,
    },
    #[command(hide = true)]
    GenerateDocs { dir: PathBuf },
    #[command(hide = true)]
    Supervise,
    #[command(hide = true)]
    SlurmTask { chunk: PathBuf },
}

impl Cli {
    /// `Ok` holds the verdict, 0 or 1. `Err` means that the job could not be done: exit 2.
    pub fn execute(self) -> Result<ExitCode> {
        let done = |result: Result<()>| result.map(|()| ExitCode::SUCCESS);
        match self.command {
            None => done(print_versions()),
            Some(Command::Init(args)) => init::run(&args),
            Some(Command::Run(args)) => run::run(&args),
            Some(Command::Study(args)) => study::run(&args),
            Some(Command::Report(args)) => report::run(args),
            Some(Command::Merge(args)) => merge::run(args),
            Some(Command::Generate(args)) => generate::run(args),
            Some(Command::Compare(args)) => compare::run(args),
            Some(Command::Track(args)) => track::run(&args),
            Some(Command::Prelude { prelude, file }) => done(print_with_prelude(&prelude, &file)),
            Some(Command::GenerateDocs { dir }) => done(docs::generate(Self::command(), &dir)),
            Some(Command::Supervise) => done(linux::serve()),
            Some(Command::SlurmTask { chunk }) => done(slurm::worker::run(&chunk)),
        }
    }
}

fn print_versions() -> Result<()> {
    let solver = experiment::find_expsmt(None)
        .and_then(|solver| tool::output(process::Command::new(solver).arg("--version")))
        .unwrap_or_else(|error| format!("no solver: {error:#}"));
    let (version, commit) = (env!("CARGO_PKG_VERSION"), env!("EXPSMT_BENCH_COMMIT"));
    terminal::print(format!("expsmt-bench {version} (commit {commit})\n{solver}\n"))
}

fn print_with_prelude(prelude: &Path, file: &Path) -> Result<()> {
    terminal::print(problem::with_prelude(&problem::read(file)?, &text::read(prelude)?))
}
