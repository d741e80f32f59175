//! What a report says about how its figures came about.

use super::compact;
use crate::analysis::grid::Set;
use crate::store::{ConfigInfo, Manifest, Results};

/// Why the figures on `set` are not those of a full run on the real suites, if they are not.
pub fn warning(results: &Results, set: &Set) -> Option<String> {
    let manifest = &results.manifest;
    let sample = manifest.sample.filter(|_| set.suites.iter().any(|it| manifest.is_sample(it)));
    let sample = sample.map(|n| format!("SAMPLE of {} per suite.", super::problems(n)));
    let note = manifest.note.clone().filter(|note| !note.trim().is_empty());
    let warnings: Vec<_> =
        [sample, missing_runs(results, set), note].into_iter().flatten().collect();
    (!warnings.is_empty()).then(|| warnings.join(" "))
}

fn missing_runs(Results { dir, manifest, .. }: &Results, set: &Set) -> Option<String> {
    // The compact form keeps one run for all repetitions.
    let repetitions = if compact::stands_alone(dir) { 1 } else { manifest.repetitions.max(1) };
    let is_planned = |config: &&ConfigInfo| {
        set.configs.contains(config)
            || set.suites.iter().all(|it| it.configs.contains(&config.name))
    };
    let instances: usize = set.suites.iter().map(|suite| suite.instances).sum();
    let configs = manifest.configs.iter().filter(is_planned).count();
    let planned = instances.saturating_mul(configs).saturating_mul(repetitions as usize);
    let missing = planned.saturating_sub(set.cells().map(|(_, _, it)| it.runs.len()).sum());
    (missing > 0).then(|| format!("INCOMPLETE: {missing} of {planned} runs are missing."))
}

/// The suites that have no section, because the experiment stopped before it reached them.
pub fn missing_suites(manifest: &Manifest, shown: &[Set]) -> Option<String> {
    let names = manifest.suites.iter().map(|suite| suite.name.as_str());
    let missing: Vec<_> = names.filter(|name| shown.iter().all(|set| set.name != *name)).collect();
    (!missing.is_empty()).then(|| format!("INCOMPLETE: there is no run on {}.", missing.join(", ")))
}

/// When and where the runs were done.
pub fn setting(manifest: &Manifest) -> String {
    let Manifest { started, harness, commit, jobs, repetitions, machine, .. } = manifest;
    let repeated = match repetitions {
        0 | 1 => String::new(),
        _ => format!(" Each figure is the median of {repetitions} repetitions."),
    };
    format!(
        "Started {started} by expsmt-bench {harness} (commit {commit}) on {} with {} cores, \
         {jobs} at a time.{repeated}",
        machine.cpu, machine.cores
    )
}
