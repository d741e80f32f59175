//! The experiment file as it is written. docs/experiments.md describes each key.

use super::{
    ablation::Parts,
    limits::{Mebibytes, Seconds},
    seeds::Seeds,
    source::Source,
};
use anyhow::{Context, Result};
use expsmt::{Config, Preset, Technique};
use serde::{
    Deserialize,
    de::{DeserializeOwned, value},
};
use std::{collections::BTreeMap, num::NonZero, rc::Rc};
use toml::Spanned;

/// Stands for a folder that `--benchmarks` names, at the start of a suite's path.
pub const BENCHMARKS: &str = "{benchmarks}";

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Entries {
    #[serde(default)]
    pub include: Vec<Spanned<String>>,
    pub title: Option<String>,
    pub note: Option<String>,
    pub benchmarks: Option<String>,
    pub timeout: Option<Seconds>,
    pub memory: Option<Mebibytes>,
    pub repetitions: Option<NonZero<u32>>,
    pub seeds: Option<Seeds>,
    pub slurm: Option<SlurmSettings>,
    #[serde(default, rename = "suite")]
    pub suites: Vec<SuiteEntry>,
    #[serde(default, rename = "config")]
    pub configs: Vec<ConfigEntry>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct SuiteEntry {
    #[serde(skip)]
    pub source: Rc<Source>,
    pub name: Spanned<String>,
    pub label: Option<String>,
    pub path: Spanned<String>,
    pub files: Option<Spanned<String>>,
    pub expected: Option<Spanned<String>>,
    pub timeout: Option<Seconds>,
    pub memory: Option<Mebibytes>,
    pub seeds: Option<Seeds>,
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

#[derive(Clone, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct ConfigEntry {
    #[serde(skip)]
    pub source: Rc<Source>,
    pub name: Spanned<String>,
    pub label: Option<String>,
    #[serde(default)]
    pub sweep: BTreeMap<String, Spanned<Vec<toml::Value>>>,
    pub preset: Option<Spanned<String>>,
    #[serde(default)]
    pub disable: Vec<Spanned<String>>,
    #[serde(default)]
    pub ablate: Parts,
    #[serde(default)]
    pub pairs: bool,
    pub baseline: Option<Spanned<String>>,
    /// The parts of the baseline that it lacks.
    #[serde(skip)]
    pub without: Vec<Spanned<String>>,
    pub z3: Option<Spanned<String>>,
    pub command: Option<Spanned<Vec<String>>>,
    pub prelude: Option<Spanned<String>>,
    #[serde(default)]
    pub env: BTreeMap<String, Spanned<String>>,
    pub cwd: Option<Spanned<String>>,
    #[serde(default)]
    pub scratch: bool,
    #[serde(default)]
    pub stdin: bool,
    #[serde(default)]
    pub check_models: bool,
    #[serde(default)]
    pub certify: bool,
    #[serde(default)]
    pub numbers: Vec<Spanned<String>>,
    pub effort: Option<Spanned<String>>,
    pub version_flag: Option<String>,
    pub suites: Option<Vec<Spanned<String>>>,
    #[serde(default)]
    pub optional: bool,
    #[serde(default)]
    pub floor: bool,
}

impl ConfigEntry {
    /// Nothing for a `command`.
    pub fn preset(&self) -> Result<Option<Preset>> {
        let preset = self.preset.as_ref().map(|name| self.known(name)).transpose()?;
        Ok(self.command.is_none().then(|| preset.unwrap_or_default()))
    }

    pub fn disabled(&self) -> Result<Vec<Technique>> {
        self.disable.iter().map(|name| self.known(name)).collect()
    }

    /// Those that are on; nothing for a `command`.
    pub fn techniques(&self) -> Result<Option<Config>> {
        let disabled = self.disabled()?.into_iter();
        Ok(self.preset()?.map(|preset| disabled.fold(preset.into(), Config::without)))
    }

    /// The names of the numbers to pick from its output.
    pub fn picked(&self) -> Vec<String> {
        let effort = self.effort.iter().filter(|name| !self.numbers.contains(name));
        self.numbers.iter().chain(effort).map(|name| name.get_ref().clone()).collect()
    }

    /// These names are read as text first, since a sweep may fill them in.
    fn known<T: DeserializeOwned>(&self, name: &Spanned<String>) -> Result<T> {
        T::deserialize(value::StrDeserializer::<value::Error>::new(name.get_ref()))
            .with_context(|| self.source.place(name))
    }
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
