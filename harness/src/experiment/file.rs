//! The experiment file as it is written. docs/experiments.md describes each key.

use super::limits::{Mebibytes, Seconds};
use crate::text;
use anyhow::{Context, Result};
use expsmt::{Preset, Technique};
use serde::Deserialize;
use std::{
    collections::BTreeMap,
    num::NonZero,
    path::{self, Path, PathBuf},
};
use toml::Spanned;

/// Stands for a folder that `--benchmarks` names, at the start of a suite's path.
pub const BENCHMARKS: &str = "{benchmarks}";

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Entries {
    pub title: Option<String>,
    pub note: Option<String>,
    pub benchmarks: Option<String>,
    pub timeout: Option<Seconds>,
    pub memory: Option<Mebibytes>,
    pub repetitions: Option<NonZero<u32>>,
    #[serde(default)]
    pub slurm: SlurmSettings,
    #[serde(default, rename = "suite")]
    pub suites: Vec<SuiteEntry>,
    #[serde(default, rename = "config")]
    pub configs: Vec<ConfigEntry>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct SuiteEntry {
    pub name: Spanned<String>,
    pub label: Option<String>,
    pub path: Spanned<String>,
    pub expected: Option<Spanned<String>>,
    pub timeout: Option<Seconds>,
    pub memory: Option<Mebibytes>,
    pub configs: Option<Vec<Spanned<String>>>,
    #[serde(default)]
    pub optional: bool,
    #[serde(default)]
    pub profile: BTreeMap<String, ProfileEntry>,
}

impl SuiteEntry {
    pub fn is_under_benchmarks(&self) -> bool {
        self.path.get_ref().starts_with(BENCHMARKS)
    }
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct ProfileEntry {
    pub timeout: Option<Seconds>,
    pub memory: Option<Mebibytes>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct ConfigEntry {
    pub name: Spanned<String>,
    pub label: Option<String>,
    pub preset: Option<Preset>,
    #[serde(default)]
    pub disable: Vec<Technique>,
    pub command: Option<Spanned<Vec<String>>>,
    pub prelude: Option<Spanned<String>>,
    pub version_flag: Option<String>,
    pub suites: Option<Vec<Spanned<String>>>,
    #[serde(default)]
    pub optional: bool,
    #[serde(default)]
    pub floor: bool,
}

/// The `[slurm]` table.
#[derive(Clone, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct SlurmSettings {
    pub partition: Option<String>,
    pub account: Option<String>,
    pub chunk_size: NonZero<usize>,
    pub options: Vec<String>,
}

impl Default for SlurmSettings {
    fn default() -> Self {
        let chunk_size = NonZero::new(100).expect("not zero");
        Self { partition: None, account: None, chunk_size, options: Vec::new() }
    }
}

/// An experiment file that has been parsed, and can say where each of its values stands.
pub struct ExperimentFile {
    pub entries: Entries,
    pub path: PathBuf,
    folder: PathBuf,
    text: String,
}

impl ExperimentFile {
    pub fn read(path: &Path) -> Result<Self> {
        let text = text::read(path)?;
        let entries = toml::from_str(&text).with_context(|| path.display().to_string())?;
        let folder =
            path::absolute(path)?.parent().context("a file has a folder")?.canonicalize()?;
        let file = Self { entries, path: path.to_owned(), folder, text };
        file.validate()?;
        Ok(file)
    }

    /// A path in the file, made absolute.
    pub fn locate(&self, written: &str) -> PathBuf {
        let mut folder = self.folder.as_path();
        let mut rest = Path::new(written);
        while let (Ok(shorter), Some(parent)) = (rest.strip_prefix(".."), folder.parent()) {
            (rest, folder) = (shorter, parent);
        }
        folder.join(rest).components().collect()
    }

    /// The file and line of `value`, to put before an error.
    pub fn place<T>(&self, value: &Spanned<T>) -> String {
        let line = self.text[..value.span().start].split('\n').count();
        format!("{} line {line}", self.path.display())
    }
}
