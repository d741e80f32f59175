//! Ways in which two result folders are not alike, other than in their solvers.

use crate::analysis::changes::Comparison;
use crate::store::{Manifest, Results, compact};
use crate::text::counted;
use std::collections::{BTreeSet, HashSet};

pub fn same_machine(base: &Results, new: &Results) -> bool {
    let is_mixed = base.manifest.mixes_cpus() || new.manifest.mixes_cpus();
    let [base, new] = [base, new].map(|results| &results.manifest.machine);
    !is_mixed && (&base.cpu, base.cores) == (&new.cpu, new.cores)
}

/// Why a change in time or memory would say nothing about the solver, if that is so.
pub fn against_judging_costs(base: &Results, new: &Results) -> Option<String> {
    let both = |show: fn(&Manifest) -> String| {
        format!("{} in the base, {} in the new", show(&base.manifest), show(&new.manifest))
    };
    let reason = if let Some(mixed) = [base, new].iter().find(|it| it.manifest.mixes_cpus()) {
        format!("{} ran on MIXED machines, whose CPUs differ", mixed.dir.display())
    } else if !same_machine(base, new) {
        let machines = both(|it| format!("{} with {} cores", it.machine.cpu, it.machine.cores));
        format!("the runs come from different machines ({machines})")
    } else if let Some(mixed) = [base, new].iter().find(|it| it.manifest.has_unlike_parts()) {
        format!("{} is MIXED from runs under unlike conditions", mixed.dir.display())
    } else if base.manifest.jobs != new.manifest.jobs {
        format!("the numbers of parallel jobs differ ({})", both(|it| it.jobs.to_string()))
    } else {
        let dir = [base, new].into_iter().find(|it| !it.has_cpu_times())?.dir.display();
        format!("{dir} has only {}, which holds no CPU times", compact::FILE)
    };
    Some(format!("Time and memory are not judged: {reason}."))
}

pub fn unconfirmed(comparisons: &[Comparison]) -> String {
    let count: usize = comparisons.iter().map(|comparison| comparison.unconfirmed).sum();
    format!("New answers that are unconfirmed: {count}.")
}

/// Names the configurations whose effort could not be compared. Those that count none on either
/// side are named only if nothing but effort `was_asked` for.
pub fn unjudged_effort(
    base: &Results,
    comparisons: &[Comparison],
    was_asked: bool,
) -> Option<String> {
    let counts = |it: &Comparison| {
        it.config.effort.is_some()
            || base.manifest.config(&it.config.name).is_some_and(|it| it.effort.is_some())
    };
    let unjudged = comparisons
        .iter()
        .filter(|it| it.effort.is_none() && it.costs.pairs > 0 && (was_asked || counts(it)));
    let names = Vec::from_iter(BTreeSet::from_iter(unjudged.map(|it| it.config.name.as_str())));
    (!names.is_empty()).then(|| {
        format!("EFFORT IS NOT JUDGED for {}: both folders must have counted the same, under the same seeds.", names.join(", "))
    })
}

pub fn partly_judged_effort(comparisons: &[Comparison]) -> Option<String> {
    let judged = comparisons.iter().filter(|it| it.effort.is_some());
    let count = judged.map(Comparison::unmatched_efforts).sum();
    (count > 0).then(|| {
        format!("EFFORT IS NOT JUDGED on {} where only one side has it.", counted(count, "run"))
    })
}

/// Sentences on limits, seeds, repetitions and runs that only one side has.
pub fn differences(base: &Results, new: &Results, comparisons: &[Comparison]) -> Vec<String> {
    let mut notes = Vec::new();
    for after in &new.manifest.suites {
        let Some(before) = base.manifest.suite(&after.name) else { continue };
        let [old, now] =
            [before, after].map(|it| format!("{} s and {} MiB", it.timeout_s, it.memory_mib));
        if old != now {
            let suite = &after.name;
            notes.push(format!(
                "The limits on {suite} differ: {old} in the base, {now} in the new."
            ));
        }
        if before.seeds != after.seeds {
            let (suite, old, now) = (&after.name, &before.seeds, &after.seeds);
            notes.push(format!(
                "The seeds on {suite} differ: {old:?} in the base, {now:?} in the new."
            ));
        }
    }
    let (old, now) = (&base.manifest, &new.manifest);
    let suites = old.suites.iter().map(|it| &*it.name).filter(|it| now.suite(it).is_none());
    let configs = old.configs.iter().map(|it| &*it.name).filter(|it| now.config(it).is_none());
    let absent = Vec::from_iter(suites.chain(configs)).join(", ");
    notes.extend((!absent.is_empty()).then(|| format!("The new experiment leaves out {absent}.")));
    let edited: usize = comparisons.iter().map(|it| it.edited).sum();
    notes.extend((edited > 0).then(|| {
        format!("Not compared: {} on problems that were edited.", counted(edited, "run"))
    }));
    let [old, now] = [base, new].map(|results| results.manifest.repetitions.max(1));
    if old != now {
        notes.push(format!(
            "The repetitions differ, which favours the side with more: {old} in the base, {now} in the new."
        ));
    }
    let shared: usize = comparisons.iter().map(|comparison| comparison.shared).sum();
    let [old, now] = [base, new].map(|results| {
        let is_solver = |name| results.manifest.config(name).is_some_and(|config| !config.floor);
        let runs = results.rows.iter().filter(|row| is_solver(&row.config));
        let runs =
            HashSet::<_>::from_iter(runs.map(|row| (&row.suite, &row.instance, &row.config)));
        runs.len().saturating_sub(shared + edited)
    });
    if old + now > 0 {
        notes.push(format!(
            "Compared are the {shared} runs that both have; {old} are only in the base, and {now} only in the new."
        ));
    }
    notes
}
