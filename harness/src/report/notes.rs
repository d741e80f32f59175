//! What a report says about how its figures came about.

use crate::analysis::{completeness::Completeness, grid::Set};
use crate::store::{Machine, Manifest, Part, Results, SuiteInfo};
use crate::text::counted;
use std::collections::BTreeSet;

/// `unconfirmed` is how many answers nothing confirms, and how many there are. `unsteady` counts the
/// outcomes whose repetitions ended differently.
pub fn verdict(wrong: usize, [unconfirmed, answers]: [usize; 2], unsteady: usize) -> String {
    let mut verdict = match (wrong, unconfirmed) {
        (0, 0) => "No wrong answer.".to_owned(),
        (0, _) => "No wrong answer was found.".to_owned(),
        _ => format!("WRONG ANSWERS: {wrong}."),
    };
    verdict += &format!(" Answers that are unconfirmed: {unconfirmed} of {answers}.");
    if unsteady > 0 {
        verdict += &format!(" Repetitions that ended differently: {unsteady}.");
    }
    verdict
}

/// Why the figures on `set` are not those of one full run on the real suites, if they are not.
/// `suites` has a set for each single suite.
pub fn warning(results: &Results, set: &Set, suites: &[Set]) -> Option<String> {
    let manifest = &results.manifest;
    let note = manifest.note.clone().filter(|note| !note.trim().is_empty());
    let missing_runs = Completeness::of(results, set.suites.iter().copied(), suites).warning();
    let warnings = [sample(set), missing_runs, mixture(manifest, set), note];
    let warnings: Vec<_> = warnings.into_iter().flatten().collect();
    (!warnings.is_empty()).then(|| warnings.join(" "))
}

fn sample(set: &Set) -> Option<String> {
    let sampled: Vec<_> = set.suites.iter().filter(|suite| suite.sampled).collect();
    let size = sampled.first()?.instances;
    if set.suites.iter().all(|it| it.instances == size || !it.sampled && it.instances < size) {
        return Some(format!("SAMPLE of {} per suite.", counted(size, "problem")));
    }
    let each =
        sampled.iter().map(|it| format!("{} of {}", counted(it.instances, "problem"), it.label()));
    Some(format!("SAMPLE of {}.", Vec::from_iter(each).join(", ")))
}

/// The suites that have no section, because the experiment stopped before it reached them.
pub fn missing_suites(manifest: &Manifest, shown: &[Set]) -> Option<String> {
    let names = manifest.suites.iter().map(|suite| suite.name.as_str());
    let missing: Vec<_> = names.filter(|name| shown.iter().all(|set| set.name != *name)).collect();
    (!missing.is_empty()).then(|| format!("INCOMPLETE: there is no run on {}.", missing.join(", ")))
}

fn machine(Machine { cpu, cores, other_cpus, .. }: &Machine, jobs: usize) -> String {
    // Under Slurm, the cluster decides.
    let jobs = if jobs == 0 { String::new() } else { format!(", {jobs} at a time") };
    let others: String = other_cpus.iter().map(|cpu| format!(", and nodes with {cpu}")).collect();
    format!("{cpu} with {}{others}{jobs}", counted(*cores, "core"))
}

fn limits(suite: &SuiteInfo) -> String {
    format!("{} s and {} MiB", suite.timeout_s, suite.memory_mib)
}

/// The parts of a merged folder that have runs on `suite`, and what they say of it.
fn parts_on<'a>(manifest: &'a Manifest, suite: &str) -> Vec<(&'a Part, &'a SuiteInfo)> {
    let entry = |part: &'a Part| Some((part, part.suites.iter().find(|it| it.name == suite)?));
    manifest.parts.iter().filter_map(entry).collect()
}

fn differ(texts: impl Iterator<Item = String>) -> bool {
    BTreeSet::from_iter(texts).len() > 1
}

fn mixture(manifest: &Manifest, set: &Set) -> Option<String> {
    let parts: Vec<_> = set.suites.iter().map(|suite| parts_on(manifest, &suite.name)).collect();
    let used = parts.iter().flatten().map(|(part, _)| (&part.machine, part.jobs));
    let used = used.chain(manifest.parts.is_empty().then_some((&manifest.machine, manifest.jobs)));
    let machines = used.clone().any(|(machine, _)| !machine.other_cpus.is_empty())
        || differ(used.map(|(used, jobs)| machine(used, jobs)));
    let limits = parts.iter().any(|parts| differ(parts.iter().map(|(_, suite)| limits(suite))));
    let what = [machines.then_some("machines"), limits.then_some("limits")];
    (machines || limits)
        .then(|| format!("MIXED {}.", Vec::from_iter(what.into_iter().flatten()).join(" and ")))
}

/// When and where the runs were done.
pub fn setting(manifest: &Manifest) -> Vec<String> {
    let Manifest { started, harness, commit, jobs, repetitions, parts, .. } = manifest;
    let repeated = |repetitions: u32| match repetitions {
        0 | 1 => String::new(),
        _ => format!(" Each figure is the median of {repetitions} repetitions."),
    };
    if parts.is_empty() {
        let (machine, repeated) = (machine(&manifest.machine, *jobs), repeated(*repetitions));
        return vec![format!(
            "Started {started} by expsmt-bench {harness} (commit {commit}) on {machine}.{repeated}"
        )];
    }
    let mut notes = Vec::new();
    for part in parts {
        let configs =
            BTreeSet::from_iter(part.suites.iter().flat_map(|suite| suite.configs.clone()));
        notes.push(format!(
            "Merged from {}: {} on {}, started {} on {}.{}",
            part.name,
            Vec::from_iter(configs).join(", "),
            Vec::from_iter(part.suites.iter().map(SuiteInfo::label)).join(", "),
            part.started,
            machine(&part.machine, part.jobs),
            repeated(part.repetitions)
        ));
    }
    if differ(parts.iter().map(|part| machine(&part.machine, part.jobs))) {
        notes.push(
            "The machines or their loads differ, so times cannot be compared across these.".into(),
        );
    }
    for suite in &manifest.suites {
        let parts = parts_on(manifest, &suite.name);
        if differ(parts.iter().map(|(_, suite)| limits(suite))) {
            let each =
                parts.iter().map(|(part, suite)| format!("{} in {}", limits(suite), part.name));
            notes.push(format!(
                "The limits on {} differ: {}.",
                suite.label(),
                Vec::from_iter(each).join("; ")
            ));
        }
    }
    notes
}
