//! A result folder: `manifest.toml` says what was run, `runs.csv` what came of it.

mod manifest;
mod row;
mod status;
pub mod table;
mod write;

pub use manifest::{ConfigInfo, FORMAT, Machine, Manifest, SuiteInfo, shell_word};
pub use row::{Row, read as read_rows};
pub use status::Status;
pub use write::{RowWriter, replace_file};

use anyhow::{Result, ensure};
use std::{
    collections::HashSet,
    path::{Path, PathBuf},
};

/// The file with one row per run.
pub const RUNS_FILE: &str = "runs.csv";
/// The file that describes the experiment and the machine.
pub const MANIFEST_FILE: &str = "manifest.toml";

/// The contents of a result folder.
#[derive(Clone, Debug)]
pub struct Results {
    /// Where they were read from.
    pub dir: PathBuf,
    pub manifest: Manifest,
    /// In the order in which the runs ended. Each names a suite and a configuration of the
    /// manifest, and none occurs twice. An interrupted experiment lacks some.
    pub rows: Vec<Row>,
}

/// Reads a result folder. A torn last row is dropped.
pub fn load(dir: &Path) -> Result<Results> {
    let manifest_path = dir.join(MANIFEST_FILE);
    ensure!(manifest_path.exists(), "{} is no result folder: no {MANIFEST_FILE}", dir.display());
    let manifest = Manifest::read(&manifest_path)?;
    let path = dir.join(RUNS_FILE);
    let rows = row::read(&path)?;
    let mut seen = HashSet::new();
    for row in &rows {
        let (path, Row { suite, instance, config, .. }) = (path.display(), row);
        ensure!(manifest.suite(suite).is_some(), "{path}: suite `{suite}` is not in the manifest");
        ensure!(
            manifest.config(config).is_some(),
            "{path}: configuration `{config}` is not in the manifest"
        );
        ensure!(seen.insert(row.key()), "{path}: `{config}` on `{suite}/{instance}` occurs twice");
    }
    Ok(Results { dir: dir.to_owned(), manifest, rows })
}
