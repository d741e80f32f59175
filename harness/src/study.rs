//! `expsmt-bench study`: the paper's experiment, built in, for use without a checkout.

use crate::{experiment::ExperimentFile, run, store};
use anyhow::{Context, Result};
use std::{fs, process::ExitCode};

const EXPERIMENT: &str = "configs/ablation.toml";

/// The repository's files, in its layout. `study/` links to them so that they are packaged.
const FILES: [(&str, &str); 5] = [
    (EXPERIMENT, include_str!("../study/ablation.toml")),
    ("configs/paper-suites.toml", include_str!("../study/paper-suites.toml")),
    ("configs/paper-configs.toml", include_str!("../study/paper-configs.toml")),
    ("configs/axioms.smt2", include_str!("../study/axioms.smt2")),
    ("benchmarks/expected.csv", include_str!("../study/expected.csv")),
];

#[derive(clap::Args)]
#[command(mut_arg("benchmarks", |arg| arg.long(None).required(true).value_name("BENCHMARKS")
    .help("A copy of github.com/ffrohn/QF_EIA: the folder that holds LoAT and PURRS")))]
pub struct Args {
    #[command(flatten)]
    flags: run::Flags,
}

pub fn run(Args { flags }: &Args) -> Result<ExitCode> {
    let root = flags.out.join("experiment");
    for (name, text) in FILES {
        let path = root.join(name);
        fs::create_dir_all(path.parent().unwrap_or(&root))
            .with_context(|| format!("cannot write to {}", flags.out.display()))?;
        store::replace_file(&path, text.as_bytes())?;
    }
    run::run_file(&ExperimentFile::read(&root.join(EXPERIMENT))?, flags)
}
