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
enum Command {}

impl Cli {
    /// `Ok` holds the verdict, 0 or 1. `Err` means that the job could not be done: exit 2.
    pub fn execute(self) -> Result<ExitCode> {
        match self.command {}
    }
}
