//! `expsmt-bench init`: an experiment to start from, which runs as it is.

use crate::{export::terminal, store::shell_word};
use anyhow::{Context, Result, ensure};
use std::{
    fs,
    path::{Path, PathBuf},
    process::ExitCode,
};

const EXPERIMENT: &str = include_str!("experiment.toml");
const EXAMPLE: &str = include_str!("example.smt2");
/// The suite's path in [`EXPERIMENT`].
const SUITE: &str = "problems";

#[derive(clap::Args)]
pub struct Args {
    /// The file to write, or a folder to write experiment.toml into
    #[arg(default_value = "experiment.toml")]
    path: PathBuf,
}

pub fn run(args: &Args) -> Result<ExitCode> {
    let mut path = args.path.clone();
    if path.is_dir() || path.extension().is_none() {
        path.push("experiment.toml");
    }
    ensure!(!path.exists(), "{} exists already; name another file", path.display());
    let suite = path.with_file_name(SUITE);
    if !suite.exists() {
        write(&suite.join("example.smt2"), EXAMPLE)?;
    }
    write(&path, EXPERIMENT)?;
    terminal::print(format!(
        "Put your problems into {}, then:\n  expsmt-bench run {} --out results\n",
        suite.display(),
        shell_word(&path.to_string_lossy())
    ))?;
    Ok(ExitCode::SUCCESS)
}

fn write(path: &Path, text: &str) -> Result<()> {
    (path.parent().map_or(Ok(()), fs::create_dir_all))
        .and_then(|()| fs::write(path, text))
        .with_context(|| format!("cannot write {}", path.display()))?;
    terminal::print(format!("Wrote {}\n", path.display()))
}
