//! A configuration, as the manifest records it.

use super::{Row, RunValues};
use serde::{Deserialize, Serialize};
use std::{
    collections::BTreeMap,
    ops::Not,
    path::{Path, PathBuf},
};

/// What `expsmt --stats` calls the effort of a check.
pub const PRESET_EFFORT: &str = "rlimit-count";

/// A solver with its options.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct ConfigInfo {
    pub name: String,
    /// The name for readers.
    pub label: String,
    /// The program and its arguments. Each run fills in `{file}` and its [`RunValues`].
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
    /// The version of the Z3 that the program loads or is.
    pub z3: Option<String>,
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    pub env: BTreeMap<String, String>,
    pub cwd: Option<PathBuf>,
    /// Whether each run gets an empty folder to work in.
    #[serde(skip_serializing_if = "Not::not")]
    pub scratch: bool,
    /// Whether the instance comes on standard input.
    #[serde(skip_serializing_if = "Not::not")]
    pub stdin: bool,
    #[serde(skip_serializing_if = "Not::not")]
    pub check_models: bool,
    #[serde(skip_serializing_if = "Not::not")]
    pub certify: bool,
    /// The names of the numbers to pick from the output.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub numbers: Vec<String>,
    /// The name of the number that counts its work, and repeats exactly.
    pub effort: Option<String>,
    /// The configuration that it is to be compared with, which need not have run.
    pub baseline: Option<String>,
    /// The parts that the baseline has and it lacks, if that is how the two differ.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub without: Vec<String>,
    /// A hash of the program and of all that decides how it runs.
    pub digest: String,
}

impl ConfigInfo {
    /// The name for readers.
    pub fn label(&self) -> &str {
        if self.label.is_empty() { &self.name } else { &self.label }
    }

    /// The program's file name.
    pub fn program(&self) -> &str {
        self.command.first().and_then(|path| path.rsplit('/').next()).unwrap_or_default()
    }

    pub fn has_numbers(&self) -> bool {
        !self.numbers.is_empty() || self.effort.is_some()
    }

    pub fn effort_of(&self, row: &Row) -> Option<f64> {
        row.numbers.get(self.effort.as_ref()?)
    }

    pub fn takes_seed(&self) -> bool {
        let given = |seed| {
            let values = RunValues { seed: Some(seed), timeout_s: 1.0, memory_mib: 1 };
            (self.command_for(&values), self.env_for(&values))
        };
        given("1") != given("2")
    }

    /// The command of one run, in which only `{file}` is left to fill in.
    pub fn command_for(&self, values: &RunValues) -> Vec<String> {
        let mut words: Vec<_> = self.command.iter().map(|word| values.fill(word)).collect();
        // Only on demand, since earlier commits of the solver lack the flag.
        if let Some(seed) = values.seed.filter(|_| self.preset.is_some()) {
            let at = words.iter().position(|word| word == "{file}").unwrap_or(words.len());
            words.splice(at..at, ["--seed", seed].map(String::from));
        }
        words
    }

    pub fn env_for(&self, values: &RunValues) -> BTreeMap<String, String> {
        self.env.iter().map(|(name, text)| (name.clone(), values.fill(text))).collect()
    }

    /// The shell command that runs this configuration on a problem, which may have to be unpacked.
    /// `file` is its path as a word for the shell, and stands outside all quotes.
    pub fn shell_command(&self, file: &str, is_packed: bool, values: &RunValues) -> String {
        let quote = |path: &Path| shell_word(&path.to_string_lossy());
        let (mut steps, mut file) = (Vec::new(), file);
        if self.prelude.is_some() || is_packed {
            let prelude = quote(self.prelude.as_deref().unwrap_or(Path::new("/dev/null")));
            steps.push(format!("expsmt-bench prelude {prelude} {file} > {COPY}"));
            file = COPY;
        }
        // Relative paths start where the reader is, and not in `cwd`.
        let scratch = self.scratch.then(|| "\"$(mktemp -d)\"".to_owned());
        let cwd = self.cwd.as_deref().map(quote).or(scratch);
        let path = |word: &str| match cwd {
            Some(_) => format!("\"$(realpath {word})\""),
            None => word.to_owned(),
        };
        let piece = |piece: &str| if piece.is_empty() { String::new() } else { shell_word(piece) };
        let word = |word: &String| match word.contains("{file}") {
            true => Vec::from_iter(word.split("{file}").map(piece)).join(&path(file)),
            false if word.starts_with("./") || word.starts_with("../") => path(&shell_word(word)),
            false => shell_word(word),
        };
        let mut words = Vec::new();
        if cwd.is_some() || !self.env.is_empty() {
            words.push("env".to_owned());
            words.extend(cwd.iter().map(|cwd| format!("-C {cwd}")));
            let env = self.env_for(values);
            words.extend(env.iter().map(|(name, text)| shell_word(&format!("{name}={text}"))));
        }
        words.extend(self.command_for(values).iter().map(word));
        words.extend(self.stdin.then(|| format!("< {file}")));
        steps.push(words.join(" "));
        steps.join(" && ")
    }
}

/// Where [`ConfigInfo::shell_command`] puts a problem that has to be prepared.
const COPY: &str = "with-prelude.smt2";

/// The version of Z3 in a program's words on its version: `Z3 4.14.1`, `Z3 version: 4.14.1.0`.
pub fn z3_named_in(version: &str) -> Option<String> {
    version.split("Z3 ").skip(1).find_map(|rest| {
        let rest = rest.trim_start_matches("version").trim_start_matches([':', ' ']);
        let number = rest.split(|c: char| !c.is_ascii_digit() && c != '.').next()?;
        let parts: Vec<_> = number.split('.').take(3).collect();
        (parts.len() == 3).then(|| parts.join("."))
    })
}

/// Quotes `word` for a POSIX shell, all but a leading `~/`.
pub fn shell_word(word: &str) -> String {
    let (home, rest) = word.strip_prefix("~/").map_or(("", word), |rest| ("~/", rest));
    format!("{home}{}", shlex::Quoter::new().allow_nul(true).quote(rest).expect("NUL is allowed"))
}
