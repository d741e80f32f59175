//! The runs to do: the chosen suites, and the programs that run on them.

use super::{ExperimentFile, Options, Solver, Suite, digest, solver::Resolver};
use crate::store::ConfigInfo;
use anyhow::{Result, ensure};
use std::{path::Path, sync::Arc};

pub struct Plan {
    pub suites: Vec<Suite>,
    pub solvers: Vec<Arc<Solver>>,
    pub repetitions: u32,
    pub sample: Option<usize>,
    pub seed: u32,
}

impl Plan {
    /// `expsmt` is the executable for the presets, if not the usual one.
    pub fn new(
        file: &ExperimentFile,
        options: &Options,
        mut suites: Vec<Suite>,
        expsmt: Option<&Path>,
    ) -> Result<Self> {
        let mut resolver = Resolver::new(expsmt);
        let mut solvers = Vec::new();
        for config in &file.configs {
            if suites.iter().any(|suite| suite.info.configs.contains(config.name.get_ref())) {
                solvers.extend(resolver.resolve(config)?.map(Arc::new));
            }
        }
        ensure!(!solvers.is_empty(), "nothing to run: no chosen config runs on a chosen suite");
        suites.retain_mut(|Suite { info, .. }| {
            info.configs.retain(|name| solvers.iter().any(|solver| solver.info.name == *name));
            !info.configs.is_empty()
        });
        warn_of_unseeded(&suites, &solvers);
        let repetitions = options.repetitions.or(file.repetitions).map_or(1, u32::from);
        let sample = options.sample.map(usize::from);
        Ok(Self { suites, solvers, repetitions, sample, seed: options.seed })
    }

    /// A hash of all that decides the runs.
    pub fn digest(&self) -> String {
        let mut text = self.repetitions.to_string();
        for Suite { info, instances, .. } in &self.suites {
            text += &format!("{:?}", (&info.name, info.timeout_s, info.memory_mib, &info.configs));
            text.extend(info.seeds.iter().map(|seed| format!("{seed},")));
            text.extend(instances.iter().flat_map(|it| [it.name.as_str(), &it.digest]));
        }
        text.extend(self.solvers.iter().flat_map(|it| [it.info.name.as_str(), &it.info.digest]));
        digest(text.as_bytes())
    }
}

/// Such a command runs once for each seed like the others, but shows nothing of luck.
fn warn_of_unseeded(suites: &[Suite], solvers: &[Arc<Solver>]) {
    let has_seeds = |config: &ConfigInfo| {
        suites.iter().any(|it| !it.info.seeds.is_empty() && it.info.configs.contains(&config.name))
    };
    let configs = solvers.iter().map(|solver| &solver.info);
    let unseeded = configs.filter(|it| has_seeds(it) && !it.floor && !it.takes_seed());
    let names = Vec::from_iter(unseeded.map(|config| config.name.as_str()));
    if !names.is_empty() {
        eprintln!(
            "warning: with no {{seed}}, each seed gives the same run of {}",
            names.join(", ")
        );
    }
}
