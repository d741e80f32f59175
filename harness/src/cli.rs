//! The command line. Each subcommand's options live beside its code.

use anyhow::Result;
use clap::{Parser, Subcommand};
use std::process::ExitCode;

/// Runs, compares and reports experiments with SMT solvers.
#[derive(Parser)]
#[command(name = "expsmt-bench", version)]
pub struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Write the tables and plots of a result folder, and print a summary
    Report(crate::report::Args),
    /// List what changed between two result folders; exits 1 on a regression
    Compare(crate::compare::Args),
    /// Turn recurrences and their claimed solutions into SMT-LIB problems
    Generate(crate::generate::Args),
}

impl Cli {
    /// `Ok` holds the verdict, 0 or 1. `Err` means that the job could not be done: exit 2.
    pub fn execute(self) -> Result<ExitCode> {
        match self.command {
            Command::Report(args) => crate::report::run(args),
            Command::Compare(args) => crate::compare::run(args),
            Command::Generate(args) => crate::generate::run(args),
        }
    }
}
