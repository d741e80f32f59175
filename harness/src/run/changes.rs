//! Which stored rows no longer describe the experiment, and why.

use crate::{
    experiment::{ExperimentFile, Plan, digest},
    store::{ConfigInfo, Manifest, Row, SuiteInfo, ledger::Ledger},
};
use std::{collections::HashMap, fs};

/// The differences between a result folder and a plan, each as a sentence for the user.
#[derive(Default)]
pub struct Changes {
    everything: Option<String>,
    suites: HashMap<String, String>,
    configs: HashMap<String, String>,
    /// By suite, then by instance.
    instances: HashMap<String, HashMap<String, String>>,
}

impl Changes {
    pub fn everything(reason: String) -> Self {
        Self { everything: Some(reason), ..Self::default() }
    }

    pub fn between(old: &Manifest, new: &Manifest, file: &ExperimentFile) -> Self {
        let (before, now) = (&old.machine.cpu, &new.machine.cpu);
        if before != now && !now.is_empty() {
            return Self::everything(format!("the CPU changed from {before} to {now}"));
        }
        if old.has_unlike_parts() {
            return Self::everything("it was merged from runs under unlike conditions".to_owned());
        }
        let suite = |it: &SuiteInfo| Some((it.name.clone(), suite_change(it, new, file)?));
        let config = |it: &ConfigInfo| Some((it.name.clone(), config_change(it, old, new, file)?));
        Self {
            suites: old.suites.iter().filter_map(suite).collect(),
            configs: old.configs.iter().filter_map(config).collect(),
            ..Self::default()
        }
    }

    /// Adds the instances of `rows` that are no longer what `ledger` says.
    pub fn check_instances(&mut self, rows: &[Row], ledger: &Ledger, plan: &Plan) {
        for suite in &plan.suites {
            let name = &suite.info.name;
            let planned: HashMap<_, _> = suite.instances.iter().map(|it| (&*it.name, it)).collect();
            let ran = rows.iter().filter(|row| *row.suite == *name);
            let ran: HashMap<_, _> = ran.map(|row| (&*row.instance, row)).collect();
            let changed = ran.into_iter().filter_map(|(instance, row)| {
                // An instance outside this sample has not been read yet.
                let unplanned =
                    || fs::read(suite.info.path.join(instance)).ok().map(|it| digest(&it));
                let planned = planned.get(instance);
                let now = planned.map(|it| it.digest.clone()).or_else(unplanned);
                let has_several_checks = planned.is_some_and(|it| it.checks.expected.len() > 1);
                let what = match (ledger.get(&(name.clone(), instance.to_owned())), now) {
                    (_, None) => "is gone",
                    _ if !suite.members.contains(instance) => {
                        "is no longer among the `files`, or is a packed copy"
                    }
                    (None, _) => "is not in inputs.csv",
                    (Some(before), Some(now)) if *before != now => "changed",
                    _ if has_several_checks && row.expected_answers.is_empty() => {
                        "has several checks, and only the first was judged"
                    }
                    _ => return None,
                };
                Some((instance.to_owned(), format!("the instance {name}/{instance} {what}")))
            });
            self.instances.insert(name.clone(), changed.collect());
        }
    }

    /// Why `row` is out of date, if it is.
    pub fn affecting(&self, row: &Row) -> Option<&String> {
        (self.everything.as_ref())
            .or(self.configs.get(&*row.config))
            .or(self.suites.get(&*row.suite))
            .or(self.instances.get(&*row.suite).and_then(|suite| suite.get(&*row.instance)))
    }
}

fn suite_change(old: &SuiteInfo, new: &Manifest, file: &ExperimentFile) -> Option<String> {
    let name = old.name.as_str();
    let Some(new) = new.suite(name) else {
        let gone = !file.suite_names().contains(&name);
        return gone.then(|| format!("the suite `{name}` is no longer in the experiment"));
    };
    if old.seeds.is_empty() != new.seeds.is_empty() {
        let now = if new.seeds.is_empty() { "no longer has" } else { "now has" };
        return Some(format!("the suite `{name}` {now} seeds"));
    }
    let limits =
        |it: &SuiteInfo| format!("timeout {} s, memory {} MiB", it.timeout_s, it.memory_mib);
    let (before, now) = (limits(old), limits(new));
    (before != now).then(|| format!("the limits of `{name}` changed from {before} to {now}"))
}

fn config_change(
    config: &ConfigInfo,
    old: &Manifest,
    new: &Manifest,
    file: &ExperimentFile,
) -> Option<String> {
    let program = ConfigInfo::program_digest;
    let name = config.name.as_str();
    let program_changed = |config: &ConfigInfo| {
        new.config(&config.name).is_some_and(|now| program(now) != program(config))
    };
    let program_is_new = match new.config(name) {
        Some(now) if now.digest == config.digest => {
            let (before, now) = config.z3.as_ref().zip(now.z3.as_ref()).filter(|(a, b)| a != b)?;
            return Some(format!("the Z3 of `{name}` changed from {before} to {now}"));
        }
        Some(_) => program_changed(config),
        None if !file.config_names().contains(&name) => {
            return Some(format!("the config `{name}` is no longer in the experiment"));
        }
        // It was not chosen this time, but may share its program with one that was.
        None => {
            let mut sharing = old.configs.iter().filter(|other| program(other) == program(config));
            sharing.any(program_changed).then_some(true)?
        }
    };
    let what = match (program_is_new, config.certify) {
        (true, _) => "solver binary",
        (false, true) => "checker or the settings",
        (false, false) => "command, script or prelude",
    };
    Some(format!("the {what} of `{name}` changed"))
}
