//! Whether a folder has all the runs that its manifest plans.

use super::{grid::Set, problem::Outcome};
use crate::store::{Results, SuiteInfo};

#[derive(Clone, Copy, Default)]
pub struct Completeness {
    pub planned: usize,
    pub missing: usize,
}

impl Completeness {
    /// On the `wanted` suites. `suites` has a set for each one that has runs.
    pub fn of<'a>(
        results: &Results,
        wanted: impl IntoIterator<Item = &'a SuiteInfo>,
        suites: &[Set],
    ) -> Self {
        let (mut planned, mut done) = (0_usize, 0);
        for info in wanted {
            let set = suites.iter().find(|set| set.name == info.name);
            let mut configs = Vec::from_iter(&results.manifest.configs);
            configs
                .retain(|it| set.is_some_and(|set| set.has(it)) || info.configs.contains(&it.name));
            let repetitions =
                Vec::from_iter(configs.iter().map(|it| results.repetitions(&info.name, &it.name)));
            for (config, repetitions) in configs.iter().zip(&repetitions) {
                let runs = repetitions
                    .saturating_mul(results.seeds(&info.name, &config.name).len().max(1));
                planned = planned.saturating_add(info.instances.saturating_mul(runs));
            }
            let runs = |config: usize, outcome: &Outcome| {
                outcome.seeds().iter().map(|it| it.runs().len().min(repetitions[config])).sum()
            };
            done += set.map_or(0, |set| set.sum(&configs, runs).iter().sum());
        }
        Self { planned, missing: planned.saturating_sub(done) }
    }

    pub fn warning(self) -> Option<String> {
        let Self { planned, missing } = self;
        (missing > 0).then(|| format!("INCOMPLETE: {missing} of {planned} runs are missing."))
    }
}
