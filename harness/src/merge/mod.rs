//! `merge`: one result folder from several.

mod manifest;
mod rename;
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
    /// Call the configuration OLD of the folder DIR by the name NEW; both may end in *
    #[arg(long = "rename", num_args = 3, value_names = ["DIR", "OLD", "NEW"])]
    renamings: Vec<String>,
}

pub fn run(Args { dirs, out, renamings }: Args) -> Result<ExitCode> {
    ensure_free(&out)?;
    for dir in renamings.iter().step_by(3) {
        let is_merged = dirs.iter().any(|it| is_same_folder(it, dir));
        ensure!(is_merged, "--rename names {dir}, which is not among the folders to join");
    }
    let _lock = merge(&dirs, &renamings, &out)?;
    report::run(report::Args::whole(&out))
}

fn is_same_folder(dir: &Path, other: &str) -> bool {
    dir == Path::new(other)
        || dir.canonicalize().is_ok_and(|it| fs::canonicalize(other).is_ok_and(|other| it == other))
}

fn ensure_free(out: &Path) -> Result<()> {
    let is_taken = [MANIFEST_FILE, RUNS_FILE, compact::FILE].iter().any(|it| out.join(it).exists());
    ensure!(!is_taken, "{} holds results already; choose another --out", out.display());
    Ok(())
}

/// Nothing is written unless all folders fit together.
fn merge(dirs: &[PathBuf], renamings: &[String], out: &Path) -> Result<Lock> {
    let (mut merged, mut union) = (Manifest::default(), rows::Union::default());
    let mut sources = Vec::new();
    for dir in dirs {
        let mut results = compact::load(dir)?;
        let pairs = renamings.chunks(3).filter(|words| is_same_folder(dir, &words[0]));
        let pairs = Vec::from_iter(pairs.map(|words| (&*words[1], &*words[2])));
        let former = rename::apply(&mut results, &pairs)
            .with_context(|| format!("cannot rename in {}", dir.display()))?;
        let start = union.rows.len();
        (manifest::add(&mut merged, &results))
            .and_then(|()| union.add(results.rows, ledger::read(dir)?))
            .with_context(|| format!("{} conflicts with the folders before it", dir.display()))?;
        sources.push((dir, start..union.rows.len(), former));
    }
    manifest::count_instances(&mut merged, &union.rows);

    let lock = Lock::on_folder(out)?;
    ensure_free(out)?;
    for (dir, range, former) in sources {
        let names = union.rows[range].iter().map(|row| &row.output);
        let names = names.map(|name| (&**former.get(name).unwrap_or(name), &**name));
        let copy = |from: &Path, to: &Path| fs::copy(from, to).map(drop);
        store::carry_outputs(names, dir, out, copy)?;
    }
    ledger::write(out, &union.ledger)?;
    RowWriter::create(&out.join(RUNS_FILE), &union.rows)?;
    merged.write(out)?;
    Ok(lock)
}
