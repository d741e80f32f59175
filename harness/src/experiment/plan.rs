//! The runs to do: the chosen suites, and the programs that run on them.

use super::{ExperimentFile, Limits, Options, Solver, Suite, solver::Resolver};
use crate::exec::Job;
use anyhow::{Result, ensure};
use std::{path::Path, sync::Arc};

pub struct Plan {
    pub suites: Vec<Suite>,
    pub solvers: Vec<Arc<Solver>>,
    pub repetitions: u32,
    pub sample: Option<usize>,
}

impl Plan {
    /// `expsmt` is the executable for the presets, if not the usual one.
    pub fn new(
        file: &ExperimentFile,
        options: &Options,
        mut suites: Vec<Suite>,
        expsmt: Option<&Path>,
    ) -> Result<Self> {
        let mut resolver = Resolver::new(file, expsmt);
        let mut solvers = Vec::new();
        for config in &file.entries.configs {
            if suites.iter().any(|suite| suite.info.configs.contains(config.name.get_ref())) {
                solvers.extend(resolver.resolve(config)?.map(Arc::new));
            }
        }
        ensure!(!solvers.is_empty(), "nothing to run: no chosen config runs on a chosen suite");
        suites.retain_mut(|Suite { info, .. }| {
            info.configs.retain(|name| solvers.iter().any(|solver| solver.info.name == *name));
            !info.configs.is_empty()
        });
        let repetitions = options.repetitions.or(file.entries.repetitions).map_or(1, u32::from);
        Ok(Self { suites, solvers, repetitions, sample: options.sample.map(usize::from) })
    }

    /// Every run. The solvers take turns on each instance, so that a slow minute of the machine
    /// hits all of them alike, and a different one goes first each time.
    pub fn jobs(&self) -> Vec<Job> {
        let mut jobs = Vec::new();
        for repetition in 1..=self.repetitions {
            for Suite { info, instances } in &self.suites {
                let suite: Arc<str> = info.name.as_str().into();
                let limits = Limits { timeout_s: info.timeout_s, memory_mib: info.memory_mib };
                let mut solvers = self.solvers.clone();
                solvers.retain(|solver| info.configs.contains(&solver.info.name));
                for instance in instances {
                    jobs.extend(solvers.iter().map(|solver| Job {
                        suite: suite.clone(),
                        instance: instance.clone(),
                        solver: solver.clone(),
                        limits,
                        repetition,
                    }));
                    solvers.rotate_left(1);
                }
            }
        }
        jobs
    }
}
