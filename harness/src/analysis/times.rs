//! A set's times as one column per configuration and seed. Most figures need nothing else, and a
//! column is far quicker to walk than a million outcomes.

use super::grid::Set;
use super::problem::Outcome;
use super::seeds;
use crate::store::ConfigInfo;

/// For each problem of the set, in its order, the seconds in which it was finished.
pub type Column = Vec<Option<f64>>;

pub struct Times<'a>(Vec<Columns<'a>>);

struct Columns<'a> {
    config: &'a ConfigInfo,
    seeds: Vec<Column>,
    /// That of each problem's median seed, if there are several.
    median: Option<Column>,
}

impl<'a> Times<'a> {
    pub fn of(set: &Set<'a>) -> Self {
        let time =
            |place: usize, it: &Outcome| it.is_finished(set.configs[place]).then_some(it.wall_s);
        let groups = Vec::from_iter(set.configs.iter().map(|&config| [config]));
        let seeds = seeds::fold(set, &groups, |column: &mut Column, [config, at], [outcome]| {
            column.resize(set.size(), None);
            column[at] = time(config, outcome);
        });
        let columns = |(&config, mut seeds): (&&'a ConfigInfo, Vec<Column>)| {
            seeds.iter_mut().for_each(|column| column.resize(set.size(), None));
            Columns { config, median: (seeds.len() > 1).then(Column::new), seeds }
        };
        let mut all = Vec::from_iter(set.configs.iter().zip(seeds).map(columns));
        set.walk(&set.configs, |_, _, outcomes| {
            for (config, (columns, outcome)) in all.iter_mut().zip(outcomes).enumerate() {
                if let Some(median) = &mut columns.median {
                    median.push(outcome.and_then(|outcome| time(config, outcome)));
                }
            }
        });
        Self(all)
    }

    fn columns(&self, config: &ConfigInfo) -> &Columns<'a> {
        self.0.iter().find(|it| it.config.name == config.name).expect("it ran on the set")
    }

    /// That of each problem's median run. `config` is one of the set's.
    pub fn get(&self, config: &ConfigInfo) -> &Column {
        let Columns { seeds, median, .. } = self.columns(config);
        median.as_ref().unwrap_or(&seeds[0])
    }

    pub fn seeds(&self, config: &ConfigInfo) -> &[Column] {
        &self.columns(config).seeds
    }

    fn under(&self, config: &ConfigInfo, seed: usize) -> &Column {
        let seeds = self.seeds(config);
        &seeds[seed % seeds.len()]
    }

    /// The column of the virtual best solver among `solvers`, by their median runs.
    pub fn best(&self, solvers: &[&ConfigInfo]) -> Column {
        fastest(solvers.iter().map(|config| self.get(config)))
    }

    /// The same under each seed.
    pub fn best_by_seed(&self, solvers: &[&ConfigInfo]) -> Vec<Column> {
        let count = solvers.iter().map(|config| self.seeds(config).len()).max().unwrap_or(0);
        (0..count).map(|seed| fastest(solvers.iter().map(|it| self.under(it, seed)))).collect()
    }

    /// Under each seed, how many problems `config` solves and no other configuration does.
    pub fn uniquely_solved(&self, config: &ConfigInfo) -> Vec<usize> {
        let others =
            self.0.iter().map(|it| it.config).filter(|it| !it.floor && it.name != config.name);
        let unique = |(seed, column): (usize, &Column)| {
            let others = Vec::from_iter(others.clone().map(|other| self.under(other, seed)));
            let solved = (0..column.len()).filter(|&at| column[at].is_some());
            solved.filter(|&at| others.iter().all(|column| column[at].is_none())).count()
        };
        self.seeds(config).iter().enumerate().map(unique).collect()
    }
}

fn fastest<'c>(mut columns: impl Iterator<Item = &'c Column>) -> Column {
    let mut best = columns.next().cloned().unwrap_or_default();
    for column in columns {
        for (best, time) in best.iter_mut().zip(column) {
            *best = best.iter().chain(time).copied().reduce(f64::min);
        }
    }
    best
}
