//! What was run, with what, and where.

use super::{ConfigInfo, MANIFEST_FILE, RunValues, replace_file, z3_named_in};
use crate::text;
use anyhow::{Context, Result, ensure};
use serde::{Deserialize, Serialize};
use std::{
    iter,
    path::{Path, PathBuf},
};

/// The version of the result folder's format. Every release reads all earlier ones.
pub const FORMAT: u32 = 3;

/// The contents of `manifest.toml`.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Manifest {
    pub format: u32,
    /// Whether it was read in format 1 or 2.
    #[serde(skip)]
    pub predates_format_3: bool,
    /// The heading of the reports.
    pub title: Option<String>,
    /// A remark that every report shows below its heading.
    pub note: Option<String>,
    /// The experiment file.
    pub experiment: PathBuf,
    /// When the first run began, in RFC 3339.
    pub started: String,
    /// The version of `expsmt-bench`.
    pub harness: String,
    /// The commit that `expsmt-bench` was built from.
    pub commit: String,
    /// `local` or `slurm`.
    pub executor: String,
    /// Runs at a time.
    pub jobs: usize,
    pub repetitions: u32,
    /// The N of `--sample N`.
    pub sample: Option<usize>,
    /// What the order of the runs was drawn with.
    pub seed: Option<u32>,
    pub machine: Machine,
    #[serde(rename = "suite")]
    pub suites: Vec<SuiteInfo>,
    #[serde(rename = "config")]
    pub configs: Vec<ConfigInfo>,
    /// The folders that this one was merged from.
    #[serde(rename = "part", skip_serializing_if = "Vec::is_empty")]
    pub parts: Vec<Part>,
}

/// The conditions under which some of a merged folder's runs were done.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Part {
    /// The name of its folder.
    pub name: String,
    pub started: String,
    pub jobs: usize,
    pub repetitions: u32,
    /// Whether it had only the compact form, which lacks CPU times and single repetitions.
    pub compact: bool,
    pub machine: Machine,
    #[serde(rename = "suite")]
    pub suites: Vec<SuiteInfo>,
}

/// The machine that did the runs.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub struct Machine {
    pub cpu: String,
    pub cores: usize,
    pub memory_mib: u64,
    pub os: String,
    /// Those of a cluster's further nodes, where they differ from `cpu`.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub other_cpus: Vec<String>,
}

/// A suite, and the limits that its runs had; in a merged folder, the highest.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct SuiteInfo {
    pub name: String,
    /// The name for readers.
    pub label: String,
    /// The folder that `instance` is relative to.
    pub path: PathBuf,
    pub timeout_s: f64,
    pub memory_mib: u64,
    /// How many instances were chosen.
    pub instances: usize,
    /// Whether `--sample` left some out.
    pub sampled: bool,
    /// The configurations that run on this suite.
    pub configs: Vec<String>,
    /// Each run is done once for each of these, if there are any.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub seeds: Vec<u32>,
}

impl SuiteInfo {
    /// Whether a run on this suite can have `seed`.
    pub fn has_seed(&self, seed: Option<u32>) -> bool {
        seed.map_or(self.seeds.is_empty(), |seed| self.seeds.contains(&seed))
    }

    /// The name for readers.
    pub fn label(&self) -> &str {
        if self.label.is_empty() { &self.name } else { &self.label }
    }
}

impl Manifest {
    pub fn read(path: &Path) -> Result<Self> {
        #[derive(Deserialize)]
        struct Versioned {
            format: u32,
        }
        let text = text::read(path)?;
        let place = || path.display().to_string();
        let Versioned { format } = toml::from_str(&text).with_context(place)?;
        ensure!(
            format <= FORMAT,
            "{} has format {format}, and this release reads up to {FORMAT}; update expsmt-bench",
            place()
        );
        let mut manifest: Self = toml::from_str(&text).with_context(place)?;
        if format == 1 {
            manifest.migrate_from_format_1();
        }
        if format <= 2 {
            manifest.migrate_from_format_2();
        }
        manifest.infer_baselines();
        Ok(manifest)
    }

    fn migrate_from_format_1(&mut self) {
        for suite in &mut self.suites {
            // A smaller suite is whole, and a larger one was run in full into the same folder.
            suite.sampled = self.sample == Some(suite.instances);
        }
        for config in &mut self.configs {
            config.z3 = config.version.as_deref().and_then(z3_named_in);
        }
    }

    fn migrate_from_format_2(&mut self) {
        (self.format, self.predates_format_3) = (FORMAT, true);
        for ConfigInfo { command, env, .. } in &mut self.configs {
            for text in command.iter_mut().chain(env.values_mut()) {
                *text = RunValues::escape(text);
            }
        }
    }

    /// A preset that disables something, and names no baseline, gets the whole preset as one.
    fn infer_baselines(&mut self) {
        let whole = self.configs.iter().filter(|it| it.preset.is_some() && it.disable.is_empty());
        let whole: Vec<_> = whole.cloned().collect();
        for config in self.configs.iter_mut().filter(|it| it.baseline.is_none()) {
            let mut fitting = whole.iter().filter(|it| {
                (&it.preset, &it.z3, it.program_digest())
                    == (&config.preset, &config.z3, config.program_digest())
            });
            if let Some(baseline) = fitting.next().filter(|_| !config.disable.is_empty()) {
                config.baseline = Some(baseline.name.clone());
                config.without.clone_from(&config.disable);
            }
        }
    }

    /// Writes `manifest.toml` into the result folder `dir`.
    pub fn write(&self, dir: &Path) -> Result<()> {
        replace_file(&dir.join(MANIFEST_FILE), toml::to_string(self)?.as_bytes())
    }

    /// Whether some part's machine or limits are not those that the manifest states.
    pub fn has_unlike_parts(&self) -> bool {
        let limits = |suite: &SuiteInfo| (suite.timeout_s, suite.memory_mib);
        let differs = |it: &SuiteInfo| self.suite(&it.name).map(limits) != Some(limits(it));
        let mut parts = self.parts.iter();
        parts.any(|part| part.machine.cpu != self.machine.cpu || part.suites.iter().any(differs))
    }

    /// Whether the nodes of a cluster had different CPUs.
    pub fn mixes_cpus(&self) -> bool {
        let mut machines = iter::once(&self.machine).chain(self.parts.iter().map(|it| &it.machine));
        machines.any(|machine| !machine.other_cpus.is_empty())
    }

    pub fn suite(&self, name: &str) -> Option<&SuiteInfo> {
        self.suites.iter().find(|suite| suite.name == name)
    }

    pub fn config(&self, name: &str) -> Option<&ConfigInfo> {
        self.configs.iter().find(|config| config.name == name)
    }
}
