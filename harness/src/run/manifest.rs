//! The manifest of a plan.

use crate::{
    experiment::{ExperimentFile, Plan},
    linux,
    store::{FORMAT, Manifest, Row},
};
use std::{
    collections::{BTreeSet, HashSet},
    iter,
    time::SystemTime,
};

/// Describes `plan` as run on this machine, `jobs` at a time.
pub fn describe(file: &ExperimentFile, plan: &Plan, jobs: usize) -> Manifest {
    Manifest {
        format: FORMAT,
        predates_format_3: false,
        title: file.title.clone(),
        note: file.note.clone(),
        experiment: file.path.clone(),
        started: humantime::format_rfc3339_seconds(SystemTime::now()).to_string(),
        harness: env!("CARGO_PKG_VERSION").to_owned(),
        commit: env!("EXPSMT_BENCH_COMMIT").to_owned(),
        executor: "local".to_owned(),
        jobs,
        repetitions: plan.repetitions,
        sample: plan.sample,
        seed: Some(plan.seed),
        machine: linux::machine(),
        suites: plan.suites.iter().map(|suite| suite.info.clone()).collect(),
        configs: plan.solvers.iter().map(|solver| solver.info.clone()).collect(),
        parts: Vec::new(),
    }
}

/// Widens `new` to cover the rows `kept` from `old`, which another selection may have produced.
pub fn merge(new: &mut Manifest, old: &Manifest, kept: &[Row], file: &ExperimentFile, plan: &Plan) {
    if kept.is_empty() {
        return;
    }
    new.started.clone_from(&old.started);
    new.parts.clone_from(&old.parts);
    new.repetitions = kept.iter().map(|row| row.repetition).fold(new.repetitions, u32::max);
    if new.machine.cpu.is_empty() {
        new.machine = old.machine.clone();
    }
    let has_runs = |cpu: &&String| kept.iter().any(|row| *row.cpu == **cpu);
    let machines = iter::once(&old.machine).chain(old.parts.iter().map(|part| &part.machine));
    let others = machines.flat_map(|machine| &machine.other_cpus).filter(has_runs);
    new.machine.other_cpus = BTreeSet::from_iter(others).into_iter().cloned().collect();
    for config in &old.configs {
        if new.config(&config.name).is_none() && kept.iter().any(|row| *row.config == config.name) {
            new.configs.push(config.clone());
        }
    }
    for suite in &old.suites {
        if new.suite(&suite.name).is_none() && kept.iter().any(|row| *row.suite == suite.name) {
            new.suites.push(suite.clone());
        }
    }
    let (suite_order, config_order) = (file.suite_names(), file.config_names());
    new.suites.sort_by_key(|suite| suite_order.iter().position(|name| *name == suite.name));
    new.configs.sort_by_key(|config| config_order.iter().position(|name| *name == config.name));
    for suite in &mut new.suites {
        let rows = kept.iter().filter(|row| *row.suite == suite.name);
        let mut configs: HashSet<_> = rows.clone().map(|row| &*row.config).collect();
        let mut seeds = BTreeSet::from_iter(rows.clone().filter_map(|row| row.seed));
        seeds.retain(|seed| !suite.seeds.contains(seed));
        suite.seeds.extend(seeds);
        let mut instances: HashSet<_> = rows.map(|row| &*row.instance).collect();
        if let Some(chosen) = plan.suites.iter().find(|it| it.info.name == suite.name) {
            configs.extend(chosen.info.configs.iter().map(String::as_str));
            instances.extend(chosen.instances.iter().map(|instance| instance.name.as_str()));
            suite.instances = instances.len();
            // A suite stays a sample until it is run in full.
            suite.sampled = instances.len() < chosen.members.len();
        }
        let names = new.configs.iter().map(|config| &config.name);
        suite.configs = names.filter(|name| configs.contains(name.as_str())).cloned().collect();
    }
    new.sample = new.suites.iter().filter(|suite| suite.sampled).map(|it| it.instances).max();
}
