//! Runs, compares and reports experiments with SMT solvers.
//!
//! Data goes one way: experiment → jobs → executor → `runs.csv` → analysis → export.

#![allow(dead_code, unused_imports)] // Until the subcommands use the store.

mod analysis;
mod cli;
mod compare;
mod export;
mod generate;
mod report;
mod store;
mod text;

use clap::Parser;
use std::process::ExitCode;

fn main() -> ExitCode {
    cli::Cli::parse().execute().unwrap_or_else(|error| {
        eprintln!("error: {error:#}");
        ExitCode::from(2)
    })
}
