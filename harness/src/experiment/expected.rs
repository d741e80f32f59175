//! The files that `expected` names.

use crate::{
    problem::without_packing,
    store::{Status, table},
    text,
};
use anyhow::{Context, Result, ensure};
use std::{
    collections::HashMap,
    path::{Path, PathBuf},
};
use unicode_normalization::UnicodeNormalization;

const ENTRIES_SHOWN: usize = 3;

/// A list of expected answers, each for the files whose path ends in its `instance`.
#[derive(Default)]
pub struct AnswerList {
    path: PathBuf,
    answers: HashMap<String, Status>,
    /// The entries that have fitted no problem yet, with their lines.
    unused: HashMap<String, u64>,
}

impl AnswerList {
    pub fn read(path: &Path) -> Result<Self> {
        let mut list = Self { path: path.to_owned(), ..Self::default() };
        table::parse(&text::read(path)?, &["instance", "expected"], |record| {
            let name = record.text("instance").trim().replace('\\', "/");
            let name: String =
                name.trim_start_matches("./").trim_start_matches('/').nfc().collect();
            if let Some(answer) = Status::parse_expected(record.text("expected"))? {
                let earlier = list.answers.insert(name.clone(), answer);
                ensure!(earlier.is_none_or(|it| it == answer), "`{name}` is both sat and unsat");
                list.unused.entry(name).or_insert(record.line);
            }
            Ok(())
        })
        .with_context(|| path.display().to_string())?;
        Ok(list)
    }

    /// The answer of the longest entry that fits.
    pub fn get(&self, instance: &Path) -> Option<Status> {
        endings(&composed(instance)).find_map(|name| self.answers.get(name).copied())
    }

    /// Gives `instance` the answer of `copy`, unless it has one.
    pub fn share(&mut self, copy: &Path, instance: &Path) {
        if let Some(answer) = self.get(instance).or(self.get(copy)) {
            self.answers.insert(composed(instance).trim_start_matches('/').to_owned(), answer);
        }
    }

    /// Notes that the problems `names` exist in `dir`.
    pub fn tick_off(&mut self, dir: &Path, names: &[String]) {
        for name in names {
            endings(&composed(&dir.join(name))).for_each(|entry| _ = self.unused.remove(entry));
        }
    }

    /// A sentence on the entries that are not ticked off, if there are any.
    pub fn unused(&self) -> Option<String> {
        let mut entries: Vec<_> = self.unused.iter().map(|(name, line)| (line, name)).collect();
        entries.sort_unstable();
        let shown = entries.iter().take(ENTRIES_SHOWN);
        let shown = shown.map(|(line, name)| format!("`{}` on line {line}", text::printable(name)));
        let more = (entries.len() > ENTRIES_SHOWN).then(|| "…".to_owned());
        (!entries.is_empty()).then(|| {
            format!(
                "{} has {} for no problem of any suite: {}",
                self.path.display(),
                text::counted(entries.len(), "answer"),
                Vec::from_iter(shown.chain(more)).join(", ")
            )
        })
    }
}

/// macOS writes an accent as a character of its own, other systems do not.
fn composed(path: &Path) -> String {
    let path = path.to_string_lossy();
    if path.is_ascii() { path.into_owned() } else { path.nfc().collect() }
}

/// The entries that would fit `path`, the longest first.
fn endings(path: &str) -> impl Iterator<Item = &str> {
    let tails = path.match_indices('/').map(|(slash, _)| &path[slash + 1..]);
    tails.flat_map(|tail| [tail, without_packing(tail)])
}
