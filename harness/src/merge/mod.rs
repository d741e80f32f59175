//! `merge`: one result folder from several.

mod manifest;
mod rows;

use crate::{
    linux::Lock,
    report,
    store::{self, MANIFEST_FILE, Manifest, RUNS_FILE, RowWriter, compact, ledger},
};
use anyhow::{Context, Result, ensure};
use std::{
    fs,
    path::{Path, PathBuf},
    process::ExitCode,
};

/// The options of `merge`.
#[derive(clap::Args)]
pub struct Args {
    /// The result folders to join; they stay as they are
    #[arg(value_name = "DIR", required = true)]
    dirs: Vec<PathBuf>,
    /// The new result folder
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
}

pub fn run(Args { dirs, out }: Args) -> Result<ExitCode> {
    ensure_free(&out)?;
    let _lock = merge(&dirs, &out)?;
    report::run(report::Args::whole(&out))
}

fn ensure_free(out: &Path) -> Result<()> {
    let is_taken = [MANIFEST_FILE, RUNS_FILE, compact::FILE].iter().any(|it| out.join(it).exists());
    ensure!(!is_taken, "{} holds results already; choose another --out", out.display());
    Ok(())
}

/// Nothing is written unless all folders fit together.
fn merge(dirs: &[PathBuf], out: &Path) -> Result<Lock> {
    let (mut merged, mut union) = (Manifest::default(), rows::Union::default());
    let mut ends = vec![0];
    for dir in dirs {
        let results = compact::load(dir)?;
        (manifest::add(&mut merged, &results))
            .and_then(|()| union.add(results.rows, ledger::read(dir)?))
            .with_context(|| format!("{} conflicts with the folders before it", dir.display()))?;
        ends.push(union.rows.len());
    }
    manifest::count_instances(&mut merged, &union.rows);

    let lock = Lock::on_folder(out)?;
    ensure_free(out)?;
    for (dir, range) in dirs.iter().zip(ends.windows(2)) {
        let copy = |from: &Path, to: &Path| fs::copy(from, to).map(drop);
        store::carry_outputs(&union.rows[range[0]..range[1]], dir, out, copy)?;
    }
    ledger::write(out, &union.ledger)?;
    RowWriter::create(&out.join(RUNS_FILE), &union.rows)?;
    merged.write(out)?;
    Ok(lock)
}
