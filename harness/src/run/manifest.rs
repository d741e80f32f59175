//! The manifest of a plan.

use crate::{
    experiment::{ExperimentFile, Plan},
    linux,
    store::{FORMAT, Manifest, Row, SuiteInfo},
};
use std::{collections::HashSet, time::SystemTime};

/// Describes `plan` as run on this machine, `jobs` at a time.
pub fn describe(file: &ExperimentFile, plan: &Plan, jobs: usize) -> Manifest {
    Manifest {
        format: FORMAT,
        title: file.entries.title.clone(),
        note: file.entries.note.clone(),
        experiment: file.path.clone(),
        started: humantime::format_rfc3339_seconds(SystemTime::now()).to_string(),
        harness: env!("CARGO_PKG_VERSION").to_owned(),
        commit: env!("EXPSMT_BENCH_COMMIT").to_owned(),
        executor: "local".to_owned(),
        jobs,
        repetitions: plan.repetitions,
        sample: plan.sample,
        machine: linux::machine(),
        suites: plan.suites.iter().map(|suite| suite.info.clone()).collect(),
        configs: plan.solvers.iter().map(|solver| solver.info.clone()).collect(),
    }
}

/// Widens `new` to cover the rows `kept` from `old`, which another selection may have produced.
pub fn merge(new: &mut Manifest, old: &Manifest, kept: &[Row], file: &ExperimentFile, plan: &Plan) {
    if kept.is_empty() {
        return;
    }
    new.started.clone_from(&old.started);
    new.repetitions = kept.iter().map(|row| row.repetition).fold(new.repetitions, u32::max);
    let planned = new.clone();
    if new.machine.cpu.is_empty() {
        new.machine = old.machine.clone();
    }
    for config in &old.configs {
        if new.config(&config.name).is_none() && kept.iter().any(|row| row.config == config.name) {
            new.configs.push(config.clone());
        }
    }
    for suite in &old.suites {
        if new.suite(&suite.name).is_none() && kept.iter().any(|row| row.suite == suite.name) {
            new.suites.push(suite.clone());
        }
    }
    let (suite_order, config_order) = (file.suite_names(), file.config_names());
    new.suites.sort_by_key(|suite| suite_order.iter().position(|name| *name == suite.name));
    new.configs.sort_by_key(|config| config_order.iter().position(|name| *name == config.name));
    for suite in &mut new.suites {
        let rows = kept.iter().filter(|row| row.suite == suite.name);
        let mut configs: HashSet<_> = rows.clone().map(|row| &row.config).collect();
        let mut instances: HashSet<_> = rows.map(|row| &row.instance).collect();
        if let Some(chosen) = plan.suites.iter().find(|it| it.info.name == suite.name) {
            configs.extend(&chosen.info.configs);
            instances.extend(chosen.instances.iter().map(|instance| &instance.name));
            suite.instances = instances.len();
        }
        let names = new.configs.iter().map(|config| &config.name);
        suite.configs = names.filter(|name| configs.contains(name)).cloned().collect();
    }
    // A suite stays a sample until it is run in full, whatever is run beside it.
    let stays_sample = |suite: &&SuiteInfo| {
        let earlier = kept.iter().any(|row| row.suite == suite.name).then_some(old);
        let mut sources = earlier.into_iter().chain([&planned]);
        sources.all(|source| source.suite(&suite.name).is_none_or(|it| source.is_sample(it)))
    };
    new.sample = new.suites.iter().filter(stays_sample).map(|suite| suite.instances).max();
}
