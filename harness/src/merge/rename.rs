//! `--rename`: other names for the configurations of one folder.

use crate::{
    experiment::digest,
    pattern::{ensure_known, matches},
    store::{Results, Texts},
    text::slug,
};
use anyhow::{Result, ensure};
use std::collections::{HashMap, HashSet};

/// The name that each file of kept output had, by its new one.
pub type FormerNames = HashMap<Box<str>, Box<str>>;

/// Gives each configuration that fits the first of a pair the second as its name and label. A `*` at
/// the end of both stands for the same text.
pub fn apply(results: &mut Results, pairs: &[(&str, &str)]) -> Result<FormerNames> {
    let Results { manifest, rows, .. } = results;
    let names = new_names(&Vec::from_iter(manifest.configs.iter().map(|it| &*it.name)), pairs)?;
    let rename = |name: &mut String| {
        if let Some(new) = names.get(name) {
            name.clone_from(new);
        }
    };
    for config in &mut manifest.configs {
        if let Some(new) = names.get(&config.name) {
            (config.name, config.label) = (new.clone(), new.clone());
        }
        config.baseline.iter_mut().for_each(rename);
    }
    let of_parts = manifest.parts.iter_mut().flat_map(|part| &mut part.suites);
    manifest.suites.iter_mut().chain(of_parts).flat_map(|it| &mut it.configs).for_each(rename);

    let (mut texts, mut outputs) = (Texts::default(), FormerNames::new());
    for row in rows {
        let Some(new) = names.get(&*row.config) else { continue };
        row.config = texts.share(new);
        if let Some((_, file)) = row.output.rsplit_once('/') {
            // The folder that keeps the old name has a file of this name too.
            let moved = format!("output/{}-{:.8}/{file}", slug(new), digest(new.as_bytes()));
            outputs.insert(moved.as_str().into(), std::mem::replace(&mut row.output, moved.into()));
        }
    }
    Ok(outputs)
}

fn new_names(known: &[&str], pairs: &[(&str, &str)]) -> Result<HashMap<String, String>> {
    let mut names = HashMap::new();
    for &(old, new) in pairs {
        ensure_known("config", old, known)?;
        ensure!(!new.trim().is_empty(), "`{old}` needs a new name");
        for &name in known.iter().filter(|name| matches(old, name)) {
            let new = match old.strip_suffix('*').zip(new.strip_suffix('*')) {
                Some((old, new)) => format!("{new}{}", &name[old.len()..]),
                None => new.to_owned(),
            };
            ensure!(names.insert(name.to_owned(), new).is_none(), "`{name}` is renamed twice");
        }
    }
    let mut taken = HashSet::new();
    for name in known.iter().map(|&name| names.get(name).map_or(name, String::as_str)) {
        ensure!(taken.insert(name), "two configs would be named `{name}`");
    }
    Ok(names)
}
