//! One run to be done.

use crate::{
    experiment::{Instance, Plan, Solver, Suite},
    process::Limits,
    store::{Fingerprint, Key, Row},
};
use serde::{Deserialize, Serialize};
use std::{path::Path, sync::Arc};

/// A short limit is meant for the measured run, and would leave few answers certified.
const LEAST_SECONDS_TO_CERTIFY: f64 = 10.0;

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

    /// Those of the run that writes a certificate, which has to find the answer again first, and
    /// those of the checker.
    pub fn limits_to_certify(&self) -> Limits {
        let timeout_s = (2.0 * self.limits.timeout_s).max(LEAST_SECONDS_TO_CERTIFY);
        Limits { timeout_s, ..self.limits }
    }

    /// The seconds that it takes if each of its processes times out.
    pub fn longest_s(&self) -> f64 {
        let to_certify = self.solver.info.certify.then(|| 2.0 * self.limits_to_certify().timeout_s);
        self.limits.timeout_s + to_certify.unwrap_or(0.0)
    }

    /// Its row, as far as that is known before it runs.
    pub fn blank_row(&self) -> Row {
        Row {
            suite: self.suite.clone(),
            instance: self.instance.name.as_str().into(),
            config: self.solver.info.name.as_str().into(),
            expected: self.instance.checks.expected[0],
            repetition: self.repetition,
            expected_answers: self.instance.expected_answers(),
            seed: self.seed,
            fingerprint: Fingerprint::of(&self.instance.digest),
            ..Row::default()
        }
    }

    /// Every run of `plan`, in rounds: a round has all solvers on one instance, with one seed.
    pub fn rounds(plan: &Plan, keep_in: Option<&Path>) -> Vec<Vec<Self>> {
        let keep_in = keep_in.map(Arc::from);
        let mut rounds = Vec::new();
        for repetition in 1..=plan.repetitions {
            for (Suite { info, instances, .. }, seed) in passes(&plan.suites) {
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
                        seed,
                        keep_in: keep_in.clone(),
                    };
                    solvers.iter().map(job).collect()
                }));
            }
        }
        rounds
    }
}

/// Each suite with each of its seeds. The first seeds come first, so that an experiment that is cut
/// short has some of them whole.
fn passes(suites: &[Suite]) -> impl Iterator<Item = (&Suite, Option<u32>)> {
    let most = suites.iter().map(|suite| suite.info.seeds.len()).fold(1, usize::max);
    (0..most).flat_map(move |at| {
        let seeded = suites.iter().map(move |suite| (suite, suite.info.seeds.get(at).copied()));
        seeded.filter(move |(_, seed)| at == 0 || seed.is_some())
    })
}
