//! Runs, compares and reports experiments with SMT solvers.
//!
//! Data goes one way: experiment → jobs → executor → `runs.csv` → analysis → export.

mod analysis;
mod cli;
mod compare;
mod exec;
mod experiment;
mod export;
mod generate;
mod init;
mod interrupt;
mod linux;
mod merge;
mod pattern;
mod problem;
mod process;
mod report;
mod run;
mod store;
mod study;
mod text;
mod tool;
mod track;

use clap::Parser;
use std::process::ExitCode;

fn main() -> ExitCode {
    linux::notice_children();
    cli::Cli::parse().execute().unwrap_or_else(|error| {
        eprintln!("error: {error:#}");
        ExitCode::from(2)
    })
}
