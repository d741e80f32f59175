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

use anyhow::{Result, bail, ensure};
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

impl Results {
    /// Refuses `rows`, read from `file` in `dir`, at the first line that does not fit `manifest`.
    pub fn new(dir: &Path, file: &str, manifest: Manifest, rows: Vec<(u64, Row)>) -> Result<Self> {
        let mut seen = HashSet::new();
        for (line, row @ Row { suite, instance, config, .. }) in &rows {
            let fault = if manifest.suite(suite).is_none() {
                format!("suite `{suite}` is not in the manifest")
            } else if manifest.config(config).is_none() {
                format!("configuration `{config}` is not in the manifest")
            } else if !seen.insert(row.key()) {
                format!("`{config}` on `{suite}/{instance}` occurs twice")
            } else {
                continue;
            };
            bail!("{}: line {line}: {fault}", dir.join(file).display());
        }
        let rows = rows.into_iter().map(|(_, row)| row).collect();
        Ok(Self { dir: dir.to_owned(), manifest, rows })
    }
}

/// Reads a result folder. A torn last row is dropped.
pub fn load(dir: &Path) -> Result<Results> {
    let manifest_path = dir.join(MANIFEST_FILE);
    ensure!(manifest_path.exists(), "{} is no result folder: no {MANIFEST_FILE}", dir.display());
    let manifest = Manifest::read(&manifest_path)?;
    Results::new(dir, RUNS_FILE, manifest, row::read(&dir.join(RUNS_FILE))?)
}
