//! Ways in which two result folders are not alike, other than in their solvers.

use crate::analysis::changes::Comparison;
use crate::store::{Manifest, Results, compact};

pub fn same_machine(base: &Results, new: &Results) -> bool {
    let [base, new] = [base, new].map(|results| &results.manifest.machine);
    (&base.cpu, base.cores) == (&new.cpu, new.cores)
}

/// Why a change in time or memory would say nothing about the solver, if that is so.
pub fn against_judging_costs(base: &Results, new: &Results) -> Option<String> {
    let both = |show: fn(&Manifest) -> String| {
        format!("{} in the base, {} in the new", show(&base.manifest), show(&new.manifest))
    };
    let reason = if !same_machine(base, new) {
        let machines = both(|it| format!("{} with {} cores", it.machine.cpu, it.machine.cores));
        format!("the runs come from different machines ({machines})")
    } else if let Some(mixed) = [base, new].iter().find(|it| it.manifest.has_unlike_parts()) {
        format!("{} was merged from runs under unlike conditions", mixed.dir.display())
    } else if base.manifest.jobs != new.manifest.jobs {
        format!("the numbers of parallel jobs differ ({})", both(|it| it.jobs.to_string()))
    } else {
        let dir = [base, new].into_iter().find(|it| !it.has_cpu_times())?.dir.display();
        format!("{dir} has only {}, which holds no CPU times", compact::FILE)
    };
    Some(format!("Time and memory are not judged: {reason}."))
}

/// Sentences on limits, repetitions and runs that only one side has.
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
    }
    let [old, now] = [base, new].map(|results| results.manifest.repetitions.max(1));
    if old != now {
        notes.push(format!(
            "The repetitions differ, which favours the side with more: {old} in the base, {now} in the new."
        ));
    }
    let shared: usize = comparisons.iter().map(|comparison| comparison.shared).sum();
    let [old, now] = [base, new].map(|results| {
        let is_solver = |name| results.manifest.config(name).is_some_and(|config| !config.floor);
        let runs = results.rows.iter().filter(|row| row.repetition == 1 && is_solver(&row.config));
        runs.count().saturating_sub(shared)
    });
    if old + now > 0 {
        notes.push(format!(
            "Compared are the {shared} runs that both have; {old} are only in the base, and {now} only in the new."
        ));
    }
    notes
}
