//! The manifest of several folders together.

use crate::store::{ConfigInfo, Manifest, Part, Results, Row, SuiteInfo};
use anyhow::{Result, ensure};
use std::collections::{HashMap, HashSet};

/// Widens `merged`, which at first is empty, to cover `results`.
pub fn add(merged: &mut Manifest, results: &Results) -> Result<()> {
    let manifest = &results.manifest;
    if merged.parts.is_empty() {
        *merged = Manifest { suites: vec![], configs: vec![], parts: vec![], ..manifest.clone() };
    }
    merged.repetitions = merged.repetitions.max(manifest.repetitions);
    if let Some(note) = &manifest.note {
        let known = merged.note.get_or_insert_default();
        if !known.contains(note) {
            *known = format!("{known} {note}").trim().to_owned();
        }
    }
    for config in &manifest.configs {
        match merged.configs.iter_mut().find(|known| known.name == config.name) {
            Some(known) => {
                ensure!(
                    is_same(known, config),
                    "the config `{}` has another program, Z3 or options there; see --rename",
                    config.name
                );
                // An older folder may lack these.
                known.effort = known.effort.take().or(config.effort.clone());
                if known.baseline.is_none() {
                    known.baseline.clone_from(&config.baseline);
                    known.without.clone_from(&config.without);
                }
            }
            None => merged.configs.push(config.clone()),
        }
    }
    for suite in &manifest.suites {
        match merged.suites.iter_mut().find(|known| known.name == suite.name) {
            Some(known) => widen(known, suite)?,
            None => merged.suites.push(suite.clone()),
        }
    }
    merged.parts.extend(parts(results));
    Ok(())
}

/// The digest leaves out where the program lies, which may well differ.
fn is_same(a: &ConfigInfo, b: &ConfigInfo) -> bool {
    let same_z3 = a.z3.as_ref().zip(b.z3.as_ref()).is_none_or(|(a, b)| a == b);
    a.digest == b.digest && same_z3 && (!a.digest.is_empty() || a.command == b.command)
}

fn widen(known: &mut SuiteInfo, suite: &SuiteInfo) -> Result<()> {
    ensure!(
        known.seeds.is_empty() == suite.seeds.is_empty(),
        "the suite `{}` ran with seeds in one folder and without in another",
        suite.name
    );
    extend_with_new(&mut known.seeds, &suite.seeds);
    extend_with_new(&mut known.configs, &suite.configs);
    known.timeout_s = known.timeout_s.max(suite.timeout_s);
    known.memory_mib = known.memory_mib.max(suite.memory_mib);
    known.instances = known.instances.max(suite.instances);
    Ok(())
}

fn extend_with_new<T: Clone + PartialEq>(known: &mut Vec<T>, items: &[T]) {
    let new: Vec<_> = items.iter().filter(|it| !known.contains(it)).cloned().collect();
    known.extend(new);
}

fn parts(Results { dir, manifest, rows, is_compact }: &Results) -> Vec<Part> {
    if !manifest.parts.is_empty() {
        let inherit = |part: &Part| Part { compact: part.compact || *is_compact, ..part.clone() };
        return manifest.parts.iter().map(inherit).collect();
    }
    let mut ran = HashSet::new();
    for row in rows {
        ran.insert((&*row.suite, &*row.config));
    }
    let with_configs = |suite: &SuiteInfo| {
        let names = manifest.configs.iter().map(|config| &config.name);
        let configs = names.filter(|name| {
            suite.configs.contains(name) || ran.contains(&(&*suite.name, name.as_str()))
        });
        SuiteInfo { configs: configs.cloned().collect(), ..suite.clone() }
    };
    let dir = dir.canonicalize().unwrap_or_else(|_| dir.clone());
    vec![Part {
        name: dir.file_name().unwrap_or_default().to_string_lossy().into_owned(),
        started: manifest.started.clone(),
        jobs: manifest.jobs,
        repetitions: manifest.repetitions,
        compact: *is_compact,
        machine: manifest.machine.clone(),
        suites: manifest.suites.iter().map(with_configs).collect(),
    }]
}

/// The halves of a suite add up, and a sample is none once a whole part covers it.
pub fn count_instances(merged: &mut Manifest, rows: &[Row]) {
    let mut instances: HashMap<&str, HashSet<&str>> = HashMap::new();
    for row in rows {
        instances.entry(&row.suite).or_default().insert(&row.instance);
    }
    for suite in &mut merged.suites {
        suite.instances = suite.instances.max(instances.get(&*suite.name).map_or(0, HashSet::len));
        let parts =
            merged.parts.iter().flat_map(|part| &part.suites).filter(|it| it.name == suite.name);
        let (samples, wholes): (Vec<_>, Vec<_>) = parts.partition(|it| it.sampled);
        suite.sampled =
            !samples.is_empty() && wholes.iter().all(|it| it.instances < suite.instances);
    }
    merged.sample = merged.suites.iter().filter(|it| it.sampled).map(|it| it.instances).max();
}
