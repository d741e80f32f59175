//! The runs as a grid of problems and configurations, with every answer judged.

use crate::store::{ConfigInfo, Results, Row, Status, SuiteInfo};
use std::collections::{BTreeMap, HashMap};
use std::path::Path;

/// What one configuration made of one problem, over all repetitions.
#[derive(Clone, Debug)]
pub struct Outcome<'a> {
    /// Solved runs first, the fastest first among them.
    pub runs: Vec<&'a Row>,
    /// That of a wrong run if there is one, else that of the median run.
    pub status: Status,
    /// Whether the answer contradicts the expected one or, where none is known, another run.
    pub wrong: bool,
    /// Rounded as `compact.csv` stores it, so that a report from that file is the same report.
    pub wall_s: f64,
    /// The highest of all repetitions, likewise rounded.
    pub peak_mib: f64,
    /// Where its first run stands among all runs, which are in the order of their ends.
    pub position: usize,
}

impl<'a> Outcome<'a> {
    fn new(rows: Vec<(usize, &'a Row)>, is_wrong: impl Fn(Status) -> bool) -> Self {
        let position = rows[0].0;
        let mut runs: Vec<_> = rows.into_iter().map(|(_, row)| row).collect();
        runs.sort_by(|a, b| {
            b.status.is_answer().cmp(&a.status.is_answer()).then(a.wall_s.total_cmp(&b.wall_s))
        });
        let wrong = runs.iter().find(|run| is_wrong(run.status));
        let typical = wrong.unwrap_or(&runs[runs.len() / 2]);
        let peak_mib = runs.iter().map(|run| run.peak_mib).fold(0.0, f64::max);
        Self {
            status: typical.status,
            wrong: wrong.is_some(),
            wall_s: format!("{:.2e}", typical.wall_s).parse().unwrap_or(typical.wall_s),
            peak_mib: if peak_mib < 10.0 { peak_mib } else { peak_mib.round() },
            position,
            runs,
        }
    }

    pub fn solved(&self) -> bool {
        self.status.is_answer() && !self.wrong
    }
}

/// One instance of a suite.
#[derive(Clone, Debug)]
pub struct Problem<'a> {
    pub suite: &'a SuiteInfo,
    pub name: &'a str,
    pub expected: Option<Status>,
    outcomes: BTreeMap<&'a str, Outcome<'a>>,
}

impl<'a> Problem<'a> {
    fn new(suite: &'a SuiteInfo, name: &'a str, rows: Vec<(usize, &'a Row)>) -> Self {
        let expected = rows.iter().find_map(|(_, row)| row.expected);
        let given = |answer| rows.iter().any(|(_, row)| row.status == answer);
        let disputed = given(Status::Sat) && given(Status::Unsat);
        let is_wrong = |status: Status| {
            status.is_answer() && expected.map_or(disputed, |expected| status != expected)
        };
        let mut runs: BTreeMap<&str, Vec<_>> = BTreeMap::new();
        rows.iter().for_each(|&(at, row)| runs.entry(&row.config).or_default().push((at, row)));
        let outcomes = runs.into_iter().map(|(name, runs)| (name, Outcome::new(runs, is_wrong)));
        Self { suite, name, expected, outcomes: outcomes.collect() }
    }

    /// Nothing, if `config` did not run on this problem.
    pub fn outcome(&self, config: &ConfigInfo) -> Option<&Outcome<'a>> {
        self.outcomes.get(config.name.as_str())
    }

    /// The outcome, if its time means something: the problem was solved, or a floor ran through.
    pub fn finished(&self, config: &ConfigInfo) -> Option<&Outcome<'a>> {
        self.outcome(config)
            .filter(|it| if config.floor { it.status == Status::Unknown } else { it.solved() })
    }

    /// The time of the virtual best solver among `configs`.
    pub fn best_s(&self, configs: &[&ConfigInfo]) -> Option<f64> {
        let solvers = configs.iter().filter(|config| !config.floor);
        solvers.filter_map(|config| Some(self.finished(config)?.wall_s)).min_by(f64::total_cmp)
    }
}

/// A suite, or several together.
#[derive(Clone, Debug)]
pub struct Set<'a> {
    pub name: String,
    pub label: String,
    pub suites: Vec<&'a SuiteInfo>,
    /// Those with runs on every one of the suites, in the manifest's order.
    pub configs: Vec<&'a ConfigInfo>,
    pub problems: Vec<Problem<'a>>,
}

impl<'a> Set<'a> {
    /// The configurations other than floors.
    pub fn solvers(&self) -> Vec<&'a ConfigInfo> {
        self.configs.iter().copied().filter(|config| !config.floor).collect()
    }

    /// The longest time limit.
    pub fn timeout_s(&self) -> f64 {
        self.suites.iter().map(|suite| suite.timeout_s).fold(0.0, f64::max)
    }

    /// Every outcome, by problem and then configuration.
    pub fn cells(&self) -> impl Iterator<Item = (&Problem<'a>, &'a ConfigInfo, &Outcome<'a>)> {
        self.problems.iter().flat_map(|problem| {
            let cell = move |&config| Some((problem, config, problem.outcome(config)?));
            self.configs.iter().filter_map(cell)
        })
    }
}

/// A set for each suite that has runs.
pub fn suites(results: &Results) -> Vec<Set<'_>> {
    let mut rows: HashMap<&str, BTreeMap<&str, Vec<_>>> = HashMap::new();
    for (at, row) in results.rows.iter().enumerate() {
        rows.entry(&row.suite).or_default().entry(&row.instance).or_default().push((at, row));
    }
    let sets = results.manifest.suites.iter().filter_map(|suite| {
        let instances = rows.remove(suite.name.as_str())?.into_iter();
        let problems: Vec<_> =
            instances.map(|(name, rows)| Problem::new(suite, name, rows)).collect();
        let has_runs = |config: &&ConfigInfo| problems.iter().any(|p| p.outcome(config).is_some());
        Some(Set {
            name: suite.name.clone(),
            label: label_or(&suite.label, &suite.name),
            suites: vec![suite],
            configs: results.manifest.configs.iter().filter(has_runs).collect(),
            problems,
        })
    });
    sets.collect()
}

/// A set for each folder that holds several of the suites, as `LoAT` does.
pub fn pools<'a>(suites: &[Set<'a>]) -> Vec<Set<'a>> {
    let mut folders: BTreeMap<&Path, Vec<&Set>> = BTreeMap::new();
    for set in suites {
        if let Some(folder) = set.suites[0].path.parent() {
            folders.entry(folder).or_default().push(set);
        }
    }
    let pools = folders.into_iter().filter(|(_, sets)| sets.len() > 1).map(|(folder, sets)| {
        let folder = folder.file_name().map_or("suites".into(), |name| name.to_string_lossy());
        let everywhere = |config: &&ConfigInfo| sets.iter().all(|set| set.configs.contains(config));
        Set {
            name: format!("all-{folder}"),
            label: format!("{folder} ({} suites together)", sets.len()),
            suites: sets.iter().map(|set| set.suites[0]).collect(),
            configs: sets[0].configs.iter().copied().filter(everywhere).collect(),
            problems: sets.iter().flat_map(|set| set.problems.clone()).collect(),
        }
    });
    pools.filter(|pool| !pool.configs.is_empty()).collect()
}

/// The name of `config` for readers.
pub fn label(config: &ConfigInfo) -> String {
    label_or(&config.label, &config.name)
}

fn label_or(label: &str, name: &str) -> String {
    if label.is_empty() { name } else { label }.to_owned()
}
