//! A result folder: `manifest.toml` says what was run, `runs.csv` what came of it.

mod answers;
pub mod compact;
mod config;
mod fingerprint;
pub mod ledger;
mod manifest;
mod programs;
mod row;
mod run_values;
mod status;
pub mod table;
mod write;

pub use answers::{Answers, Fate, Numbers};
pub use config::{ConfigInfo, PRESET_EFFORT, shell_word, z3_named_in};
pub use fingerprint::Fingerprint;
pub use manifest::{FORMAT, Machine, Manifest, Part, SuiteInfo};
pub use row::{Key, Listing, Row, Texts, read as read_rows};
pub use run_values::RunValues;
pub use status::Status;
pub use write::{RowWriter, carry_outputs, replace_file};

use anyhow::{Result, bail, ensure};
use std::{
    collections::{BTreeSet, HashMap, HashSet},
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
    /// Whether they come from the compact form.
    pub is_compact: bool,
}

impl Results {
    /// Refuses `listing`, read from `file` in `dir`, at the first line that does not fit `manifest`.
    pub fn new(dir: &Path, file: &str, manifest: Manifest, listing: Listing) -> Result<Self> {
        let Listing { rows, lines } = listing;
        let suites: HashMap<_, _> = manifest.suites.iter().map(|it| (&*it.name, it)).collect();
        let configs: HashSet<_> = manifest.configs.iter().map(|it| it.name.as_str()).collect();
        let mut seen = HashSet::with_capacity(rows.len());
        for (line, row @ Row { suite, instance, config, .. }) in lines.iter().zip(&rows) {
            let fault = if !suites.contains_key(&**suite) {
                format!("suite `{suite}` is not in the manifest")
            } else if !configs.contains(&**config) {
                format!("configuration `{config}` is not in the manifest")
            } else if !suites[&**suite].has_seed(row.seed) {
                match row.seed {
                    Some(seed) => format!("the manifest has no seed {seed} for `{suite}`"),
                    None => format!("the seed is missing, though `{suite}` has seeds"),
                }
            } else if row.answers.len() > row.expected_answers.len().max(1) {
                "there are more answers than expected_answers".to_owned()
            } else if !seen.insert(row.key()) {
                format!("`{config}` on `{suite}/{instance}` occurs twice")
            } else {
                continue;
            };
            bail!("{}: line {line}: {fault}", dir.join(file).display());
        }
        Ok(Self { dir: dir.to_owned(), manifest, rows, is_compact: false })
    }

    pub fn has_cpu_times(&self) -> bool {
        !self.is_compact && self.manifest.parts.iter().all(|part| !part.compact)
    }

    /// How many rows `config` should have for each instance of `suite` and each seed.
    pub fn repetitions(&self, suite: &str, config: &String) -> usize {
        let ran = |it: &SuiteInfo| it.name == suite && it.configs.contains(config);
        let parts = self.manifest.parts.iter().filter(|part| part.suites.iter().any(ran));
        let merged = parts.map(|part| if part.compact { 1 } else { part.repetitions }).max();
        if self.is_compact {
            1
        } else {
            merged.unwrap_or(self.manifest.repetitions).max(1) as usize
        }
    }

    /// The seeds that `config` should have run with on `suite`.
    pub fn seeds(&self, suite: &str, config: &String) -> Vec<u32> {
        let parts = self.manifest.parts.iter().flat_map(|part| &part.suites);
        let ran = parts.filter(|it| it.name == suite && it.configs.contains(config));
        let merged = BTreeSet::from_iter(ran.flat_map(|it| it.seeds.iter().copied()));
        match self.manifest.suite(suite) {
            Some(suite) if merged.is_empty() => suite.seeds.clone(),
            _ => Vec::from_iter(merged),
        }
    }
}

/// Reads a result folder. A torn last row is dropped.
pub fn load(dir: &Path) -> Result<Results> {
    let manifest_path = dir.join(MANIFEST_FILE);
    ensure!(manifest_path.exists(), "{} is no result folder: no {MANIFEST_FILE}", dir.display());
    let manifest = Manifest::read(&manifest_path)?;
    let mut listing = row::read(&dir.join(RUNS_FILE))?;
    ledger::supply_fingerprints(dir, &mut listing.rows)?;
    Results::new(dir, RUNS_FILE, manifest, listing)
}
