//! One run to be done.

use crate::{
    experiment::{Instance, Plan, Solver, Suite},
    process::Limits,
    store::Key,
};
use serde::{Deserialize, Serialize};
use std::{path::Path, sync::Arc};

/// All that a run needs, so that it can be sent to another machine.
#[derive(Clone, Serialize, Deserialize)]
pub struct Job {
    pub suite: Arc<str>,
    pub instance: Arc<Instance>,
    pub solver: Arc<Solver>,
    pub limits: Limits,
    pub repetition: u32,
    pub seed: Option<u32>,
    /// The result folder, if the run's output is to be kept there.
    pub keep_in: Option<Arc<Path>>,
}

impl Job {
    /// The key of its row.
    pub fn key(&self) -> Key<'_> {
        (&self.suite, &self.instance.name, &self.solver.info.name, self.repetition, self.seed)
    }

    /// Every run of `plan`, in rounds: a round has all solvers on one instance.
    pub fn rounds(plan: &Plan, keep_in: Option<&Path>) -> Vec<Vec<Self>> {
        let keep_in = keep_in.map(Arc::from);
        let mut rounds = Vec::new();
        for repetition in 1..=plan.repetitions {
            for Suite { info, instances, .. } in &plan.suites {
                let suite: Arc<str> = info.name.as_str().into();
                let limits = Limits { timeout_s: info.timeout_s, memory_mib: info.memory_mib };
                let mut solvers = plan.solvers.clone();
                solvers.retain(|solver| info.configs.contains(&solver.info.name));
                rounds.extend(instances.iter().map(|instance| {
                    let job = |solver: &Arc<Solver>| Self {
                        suite: suite.clone(),
                        instance: instance.clone(),
                        solver: solver.clone(),
                        limits,
                        repetition,
                        seed: None,
                        keep_in: keep_in.clone(),
                    };
                    solvers.iter().map(job).collect()
                }));
            }
        }
        rounds
    }
}
