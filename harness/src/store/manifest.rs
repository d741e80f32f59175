//! What was run, with what, and where.

use super::{MANIFEST_FILE, replace_file};
use crate::text;
use anyhow::{Context, Result, ensure};
use serde::{Deserialize, Serialize};
use std::path::{Path, PathBuf};

/// The version of the result folder's format. Every release reads all earlier ones.
pub const FORMAT: u32 = 1;

/// The contents of `manifest.toml`.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Manifest {
    pub format: u32,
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
    pub machine: Machine,
    #[serde(rename = "suite")]
    pub suites: Vec<SuiteInfo>,
    #[serde(rename = "config")]
    pub configs: Vec<ConfigInfo>,
}

/// The machine that did the runs.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub struct Machine {
    pub cpu: String,
    pub cores: usize,
    pub memory_mib: u64,
    pub os: String,
}

/// A suite, and the limits that its runs had.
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
    /// The configurations that run on this suite.
    pub configs: Vec<String>,
}

/// A solver with its options.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct ConfigInfo {
    pub name: String,
    /// The name for readers.
    pub label: String,
    /// The program and its arguments; `{file}` stands for the instance.
    pub command: Vec<String>,
    /// A file whose text is put in after `set-logic`.
    pub prelude: Option<PathBuf>,
    /// Not a solver, but the cost of starting a process and reading the file. Its runs are
    /// `unknown`: they have a time, and count neither as solved nor as failed.
    pub floor: bool,
    /// The preset, if the program is `expsmt`.
    pub preset: Option<String>,
    /// The techniques switched off from the preset.
    pub disable: Vec<String>,
    /// What the program says of its version; for `expsmt`, with its commit and Z3's version.
    pub version: Option<String>,
    /// A hash of the program, its arguments and the prelude.
    pub digest: String,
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
        toml::from_str(&text).with_context(place)
    }

    /// Writes `manifest.toml` into the result folder `dir`.
    pub fn write(&self, dir: &Path) -> Result<()> {
        replace_file(&dir.join(MANIFEST_FILE), toml::to_string(self)?.as_bytes())
    }

    /// Whether `suite` was cut down by `--sample`. A smaller one is whole, and a larger one was run
    /// in full into the same folder.
    pub fn is_sample(&self, suite: &SuiteInfo) -> bool {
        self.sample == Some(suite.instances)
    }

    pub fn suite(&self, name: &str) -> Option<&SuiteInfo> {
        self.suites.iter().find(|suite| suite.name == name)
    }

    pub fn config(&self, name: &str) -> Option<&ConfigInfo> {
        self.configs.iter().find(|config| config.name == name)
    }
}

impl ConfigInfo {
    /// The shell command that runs this configuration on `file`.
    pub fn shell_command(&self, file: &str) -> String {
        let on = |file| {
            let words = self.command.iter().map(|word| shell_word(&word.replace("{file}", file)));
            words.collect::<Vec<_>>().join(" ")
        };
        match &self.prelude {
            None => on(file),
            Some(prelude) => format!(
                "expsmt-bench prelude {} {} > with-prelude.smt2 && {}",
                shell_word(&prelude.to_string_lossy()),
                shell_word(file),
                on("with-prelude.smt2")
            ),
        }
    }
}

/// Quotes `word` for a POSIX shell, all but a leading `~/`.
pub fn shell_word(word: &str) -> String {
    let (home, rest) = word.strip_prefix("~/").map_or(("", word), |rest| ("~/", rest));
    format!("{home}{}", shlex::Quoter::new().allow_nul(true).quote(rest).expect("NUL is allowed"))
}
