//! A set's times as one column per configuration. Most figures need nothing else, and a column is
//! far quicker to walk than a million outcomes.

use super::grid::Set;
use crate::store::ConfigInfo;

/// For each problem of the set, in its order, the seconds in which it was finished.
pub type Column = Vec<Option<f64>>;

pub struct Times<'a>(Vec<(&'a ConfigInfo, Column)>);

impl<'a> Times<'a> {
    pub fn of(set: &Set<'a>) -> Self {
        let mut columns = Vec::from_iter(set.configs.iter().map(|&it| (it, Column::new())));
        for problem in set.problems() {
            for (config, column) in &mut columns {
                column.push(problem.finished(config).map(|outcome| outcome.wall_s));
            }
        }
        Self(columns)
    }

    /// `config` is one of the set's.
    pub fn get(&self, config: &ConfigInfo) -> &Column {
        &self.0.iter().find(|(it, _)| it.name == config.name).expect("it ran on the set").1
    }

    /// The column of the virtual best solver among `configs`.
    pub fn best(&self, configs: &[&ConfigInfo]) -> Column {
        let mut best: Column = vec![None; self.0[0].1.len()];
        for config in configs.iter().filter(|config| !config.floor) {
            for (best, time) in best.iter_mut().zip(self.get(config)) {
                *best = best.iter().chain(time).copied().reduce(f64::min);
            }
        }
        best
    }

    /// How many problems `config` solves and no other configuration does.
    pub fn uniquely_solved(&self, config: &ConfigInfo) -> usize {
        let others = self.0.iter().filter(|(other, _)| !other.floor && other.name != config.name);
        let solved = self.get(config).iter().enumerate().filter(|(_, time)| time.is_some());
        solved.filter(|&(at, _)| others.clone().all(|(_, column)| column[at].is_none())).count()
    }
}
