//! Whether a folder has all the runs that its manifest plans.

use super::grid::Set;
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
            let configs = results.manifest.configs.iter();
            for config in configs
                .filter(|it| set.is_some_and(|set| set.has(it)) || info.configs.contains(&it.name))
            {
                let repetitions = results.repetitions(&info.name, &config.name);
                let runs = repetitions
                    .saturating_mul(results.seeds(&info.name, &config.name).len().max(1));
                planned = planned.saturating_add(info.instances.saturating_mul(runs));
                let outcomes =
                    set.into_iter().flat_map(Set::problems).filter_map(|it| it.outcome(config));
                let seeds = outcomes.flat_map(|outcome| outcome.seeds());
                done += seeds.map(|outcome| outcome.runs.len().min(repetitions)).sum::<usize>();
            }
        }
        Self { planned, missing: planned.saturating_sub(done) }
    }

    pub fn warning(self) -> Option<String> {
        let Self { planned, missing } = self;
        (missing > 0).then(|| format!("INCOMPLETE: {missing} of {planned} runs are missing."))
    }
}
