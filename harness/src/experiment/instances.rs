//! Finding a suite's instances and their expected answers.

use super::{
    smtlib,
    stamp::{Stamp, digest},
};
use crate::{
    store::{Status, table},
    text,
};
use anyhow::{Context, Result, bail, ensure};
use serde::{Deserialize, Serialize};
use std::{collections::HashMap, path::Path, sync::Arc};
use unicode_normalization::UnicodeNormalization;
use walkdir::WalkDir;

/// One problem.
#[derive(Serialize, Deserialize)]
pub struct Instance {
    /// Its path inside the suite.
    pub name: String,
    pub expected: Option<Status>,
    /// A hash of its contents.
    pub digest: String,
    pub stamp: Stamp,
}

impl Instance {
    pub fn path(&self) -> &Path {
        &self.stamp.path
    }
}

/// The names of the `*.smt2` files under `dir`, sorted. There is at least one.
pub fn list(dir: &Path) -> Result<Vec<String>> {
    ensure!(dir.is_dir(), "{} is not a folder", dir.display());
    let mut names = Vec::new();
    for entry in WalkDir::new(dir).follow_links(true).sort_by_file_name() {
        let entry = entry?;
        let path = entry.path();
        let is_problem = path.extension().is_some_and(|ext| ext.eq_ignore_ascii_case("smt2"));
        // macOS leaves a `._NAME` beside each file that it copies.
        let is_sidecar = entry.file_name().as_encoded_bytes().starts_with(b"._");
        if is_problem && !is_sidecar && entry.file_type().is_file() {
            ensure!(path.to_str().is_some(), "the name of {path:?} is not UTF-8; rename it");
            names.push(path.strip_prefix(dir)?.to_string_lossy().into_owned());
        }
    }
    ensure!(!names.is_empty(), "the suite is empty: no *.smt2 file is under {}", dir.display());
    Ok(names)
}

/// Keeps `count` names. The choice depends on nothing else, and includes every smaller one.
pub fn sample(names: &mut Vec<String>, count: usize) {
    names.sort_by_cached_key(|name| digest(name.as_bytes()));
    names.truncate(count);
    names.sort();
}

/// Reads the instances `names` of the suite in `dir`.
pub fn read(dir: &Path, names: Vec<String>, answers: &Answers) -> Result<Vec<Arc<Instance>>> {
    let read_one = |name: String| {
        let (stamp, contents) = Stamp::read(&dir.join(&name))?;
        let expected = match (smtlib::declared_status(&contents), answers.get(&stamp.path)) {
            (Some(own), Some(listed)) if own != listed => {
                bail!("{} has :status {own}, but is listed as {listed}", stamp.path.display())
            }
            (own, listed) => own.or(listed),
        };
        Ok(Arc::new(Instance { name, expected, digest: digest(&contents), stamp }))
    };
    names.into_iter().map(read_one).collect()
}

/// A list of expected answers, each for the files whose path ends in its `instance`.
#[derive(Default)]
pub struct Answers(HashMap<String, Status>);

impl Answers {
    pub fn read(path: &Path) -> Result<Self> {
        let mut answers = HashMap::new();
        table::parse(&text::read(path)?, &["instance", "expected"], |record| {
            let name = record.text("instance").trim().replace('\\', "/");
            let name = name.trim_start_matches("./").trim_start_matches('/');
            if let Some(answer) = Status::parse_expected(record.text("expected"))? {
                let earlier = answers.insert(name.nfc().collect(), answer);
                ensure!(earlier.is_none_or(|it| it == answer), "`{name}` is both sat and unsat");
            }
            Ok(())
        })
        .with_context(|| path.display().to_string())?;
        Ok(Self(answers))
    }

    /// The answer of the longest entry that fits.
    pub fn get(&self, instance: &Path) -> Option<Status> {
        // macOS writes an accent as a character of its own, other systems do not.
        let path: String = instance.to_str()?.nfc().collect();
        path.match_indices('/').find_map(|(slash, _)| self.0.get(&path[slash + 1..]).copied())
    }
}
