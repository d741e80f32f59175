//! `inputs.csv`: a hash of each instance as it was when it ran.

use super::{replace_file, table};
use crate::text;
use anyhow::{Context, Result};
use std::{collections::BTreeMap, path::Path};

const FILE: &str = "inputs.csv";
const COLUMNS: [&str; 3] = ["suite", "instance", "digest"];

/// From suite and instance to hash.
pub type Ledger = BTreeMap<(String, String), String>;

/// A folder that lacks the file has an empty ledger, so none of its rows is vouched for.
pub fn read(dir: &Path) -> Result<Ledger> {
    let path = dir.join(FILE);
    if !path.exists() {
        return Ok(Ledger::new());
    }
    let entries = table::parse(&text::read(&path)?, &COLUMNS, |record| {
        let [suite, instance, digest] = COLUMNS.map(|column| record.text(column).to_owned());
        Ok(((suite, instance), digest))
    });
    Ok(entries.with_context(|| path.display().to_string())?.into_iter().collect())
}

pub fn write(dir: &Path, ledger: &Ledger) -> Result<()> {
    let mut contents = table::line(COLUMNS);
    for ((suite, instance), digest) in ledger {
        contents.extend(table::line([suite, instance, digest].map(String::as_str)));
    }
    replace_file(&dir.join(FILE), &contents)
}
