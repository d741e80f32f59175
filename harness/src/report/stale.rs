//! Removes what an earlier report wrote and this one does not, and nothing of the user's.

use crate::store::{self, MANIFEST_FILE};
use anyhow::{Context, Result};
use std::{collections::BTreeSet, fs, io::ErrorKind, path::Path};

/// Lists the files of the last report.
const INDEX: &str = ".report-files";
const FOLDERS: [(&str, &[&str]); 3] =
    [("tables", &[".csv"]), ("plots", &[".svg"]), ("latex", &[".tex", ".dat"])];
/// How those files of a report are named that come and go with its sets and configurations.
const PREFIXES: [&str; 8] = [
    "differences-",
    "pairs-",
    "cactus-",
    "scatter-",
    "counts-",
    "scores-",
    "instances-",
    "numbers-",
];

pub fn remove(dir: &Path, written: &BTreeSet<String>) -> Result<()> {
    let index = fs::read_to_string(dir.join(INDEX)).ok();
    let listed = index.as_ref().map(|text| BTreeSet::from_iter(text.lines()));
    // A result folder that is older than the list, or comes from git, has only the names to go by.
    let is_result_folder = dir.join(MANIFEST_FILE).exists();
    for (folder, endings) in FOLDERS {
        for entry in fs::read_dir(dir.join(folder)).into_iter().flatten().flatten() {
            let name = entry.file_name().to_string_lossy().into_owned();
            let path = format!("{folder}/{name}");
            let is_ours = match &listed {
                Some(listed) => listed.contains(path.as_str()),
                None => is_result_folder && is_named_like_ours(&name, endings),
            };
            if is_ours && !written.contains(&path) {
                match fs::remove_file(entry.path()) {
                    Err(error) if error.kind() == ErrorKind::NotFound => {}
                    result => result
                        .with_context(|| format!("cannot remove {}", entry.path().display()))?,
                }
            }
        }
    }
    let index: String = written.iter().flat_map(|name| [name, "\n"]).collect();
    store::replace_file(&dir.join(INDEX), index.as_bytes())
}

fn is_named_like_ours(name: &str, endings: &[&str]) -> bool {
    let is_slug =
        |stem: &str| stem.bytes().all(|it| matches!(it, b'a'..=b'z' | b'0'..=b'9' | b'-'));
    PREFIXES.iter().any(|prefix| name.starts_with(prefix))
        && endings.iter().any(|ending| name.strip_suffix(ending).is_some_and(is_slug))
}
