//! `inputs.csv`: a hash of each instance as it was when it ran.

use super::{Fingerprint, Row, replace_file, table};
use crate::text;
use anyhow::{Context, Result};
use std::{
    collections::{BTreeMap, HashMap},
    hash::BuildHasher,
    path::Path,
};

const FILE: &str = "inputs.csv";
const COLUMNS: [&str; 3] = ["suite", "instance", "digest"];

/// From suite and instance to hash.
pub type Ledger = BTreeMap<(String, String), String>;

/// A folder that lacks the file has an empty ledger, so none of its rows is vouched for.
pub fn read(dir: &Path) -> Result<Ledger> {
    let mut ledger = Ledger::new();
    for_each(dir, |[suite, instance, digest]| {
        ledger.insert((suite.to_owned(), instance.to_owned()), digest.to_owned());
    })?;
    Ok(ledger)
}

/// Gives rows of the formats 1 and 2 the fingerprints that later ones hold themselves.
pub(super) fn supply_fingerprints(dir: &Path, rows: &mut [Row]) -> Result<()> {
    if rows.iter().all(|row| row.fingerprint.is_some()) {
        return Ok(());
    }
    // By a hash of the names, since there may be a million.
    let mut known = HashMap::new();
    for_each(dir, |[suite, instance, digest]| {
        known.insert(known.hasher().hash_one((suite, instance)), Fingerprint::of(digest));
    })?;
    for row in rows.iter_mut().filter(|row| row.fingerprint.is_none()) {
        let names = known.hasher().hash_one((&*row.suite, &*row.instance));
        row.fingerprint = known.get(&names).copied().flatten();
    }
    Ok(())
}

fn for_each(dir: &Path, mut visit: impl FnMut([&str; 3])) -> Result<()> {
    let path = dir.join(FILE);
    if path.exists() {
        table::parse(&text::read(&path)?, &COLUMNS, |record| {
            visit(COLUMNS.map(|column| record.text(column)));
            Ok(())
        })
        .with_context(|| path.display().to_string())?;
    }
    Ok(())
}

pub fn write(dir: &Path, ledger: &Ledger) -> Result<()> {
    let mut contents = table::line(COLUMNS);
    for ((suite, instance), digest) in ledger {
        contents.extend(table::line([suite, instance, digest].map(String::as_str)));
    }
    replace_file(&dir.join(FILE), &contents)
}
