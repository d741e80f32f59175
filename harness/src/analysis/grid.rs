//! The runs as sets of problems and configurations.

use super::judge::{Judge, Programs};
use super::problem::{Outcome, Problem};
use super::scores::Counts;
use crate::store::{ConfigInfo, Results, Row, SuiteInfo};
use std::cell::OnceCell;
use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};
use std::path::Path;
use std::rc::Rc;

/// A suite, or several together.
#[derive(Debug)]
pub struct Set<'a> {
    pub name: String,
    pub label: String,
    pub suites: Vec<&'a SuiteInfo>,
    /// Those with runs on every one of the suites, in the manifest's order.
    pub configs: Vec<&'a ConfigInfo>,
    problems: Vec<Rc<Problem<'a>>>,
    /// Those that have runs, in order, by the names of suite and configuration.
    seeds: HashMap<(&'a str, &'a str), Vec<u32>>,
    /// Of each configuration and seed. Most tables ask for them.
    pub(super) counts: OnceCell<Vec<Vec<Counts>>>,
}

impl<'a> Set<'a> {
    /// `parts` together; there is at least one. A file that several hold counts for the first.
    pub fn union(name: String, label: String, parts: &[&Self]) -> Self {
        let suites: Vec<_> = parts.iter().flat_map(|set| set.suites.iter().copied()).collect();
        let overlaps = |suite: &SuiteInfo| {
            let nested = |it: &&SuiteInfo| {
                it.path.starts_with(&suite.path) || suite.path.starts_with(&it.path)
            };
            suite.path.file_name().is_some() && suites.iter().copied().filter(nested).count() > 1
        };
        let (mut problems, mut seen) = (Vec::new(), HashSet::new());
        for set in parts {
            let may_repeat = set.suites.iter().copied().any(overlaps);
            let is_new =
                |it: &&Rc<Problem>| !may_repeat || seen.insert(it.suite.path.join(it.name));
            problems.extend(set.problems.iter().filter(is_new).cloned());
        }
        let mut configs = parts[0].configs.clone();
        configs.retain(|config| parts.iter().all(|set| set.has(config)));
        let seeds = parts.iter().flat_map(|set| set.seeds.clone()).collect();
        Self { name, label, suites, configs, problems, seeds, counts: OnceCell::new() }
    }

    pub fn problems(&self) -> impl ExactSizeIterator<Item = &Problem<'a>> + Clone {
        self.problems.iter().map(|problem| &**problem)
    }

    pub fn problem(&self, place: usize) -> &Problem<'a> {
        &self.problems[place]
    }

    pub fn size(&self) -> usize {
        self.problems.len()
    }

    pub fn has(&self, config: &ConfigInfo) -> bool {
        self.configs.iter().any(|it| it.name == config.name)
    }

    pub fn seeds<'s>(&'s self, suite: &'s SuiteInfo, config: &'s ConfigInfo) -> &'s [u32] {
        self.seeds.get(&(&*suite.name, &*config.name)).map_or(&[], Vec::as_slice)
    }

    /// The most that any configuration has on any suite; 1 without seeds.
    pub fn seed_count(&self) -> usize {
        self.seeds.values().map(Vec::len).fold(1, usize::max)
    }

    /// Visits each problem, with its place and the outcomes of `configs`. A problem's outcomes lie
    /// together in memory, so one walk for all is several times quicker than one for each.
    pub fn walk<'s>(
        &'s self,
        configs: &[&ConfigInfo],
        mut visit: impl FnMut(usize, &'s Problem<'a>, &[Option<&'s Outcome<'a>>]),
    ) {
        let (mut places, mut outcomes) = (Vec::new(), Vec::new());
        for (at, problem) in self.problems().enumerate() {
            if at == 0 || !problem.shares_configs_with(self.problem(at - 1)) {
                places = configs.iter().map(|config| problem.place_of(config)).collect();
            }
            outcomes.clear();
            outcomes.extend(places.iter().map(|place| place.map(|it| &problem.outcomes()[it])));
            visit(at, problem, &outcomes);
        }
    }

    /// For each of `configs`, the sum of `value` over its outcomes.
    pub fn sum(
        &self,
        configs: &[&ConfigInfo],
        value: impl Fn(usize, &Outcome<'a>) -> usize,
    ) -> Vec<usize> {
        let mut sums = vec![0; configs.len()];
        self.walk(configs, |_, _, outcomes| {
            for (place, (sum, outcome)) in sums.iter_mut().zip(outcomes).enumerate() {
                *sum += outcome.map_or(0, |outcome| value(place, outcome));
            }
        });
        sums
    }

    /// For each of `configs`, how many of its outcomes pass `test`.
    pub fn count(
        &self,
        configs: &[&ConfigInfo],
        test: impl Fn(&Outcome<'a>) -> bool,
    ) -> Vec<usize> {
        self.sum(configs, |_, outcome| usize::from(test(outcome)))
    }

    /// Whether all suites of `other` are among these.
    pub fn covers(&self, other: &Self) -> bool {
        other.suites.iter().all(|suite| self.suites.iter().any(|it| it.name == suite.name))
    }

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
        self.problems().flat_map(|problem| {
            let cell = move |&config| Some((problem, config, problem.outcome(config)?));
            self.configs.iter().filter_map(cell)
        })
    }
}

/// A set for each suite that has runs.
pub fn suites(results: &Results) -> Vec<Set<'_>> {
    shown(results, &results.manifest.configs, |_| true)
}

/// The same with only the runs that are to be shown. The others are judged with them, since they
/// contradict or confirm an answer all the same. `configs` has those of all runs.
pub fn shown<'a>(
    results: &'a Results,
    configs: &[ConfigInfo],
    is_shown: impl Fn(&Row) -> bool,
) -> Vec<Set<'a>> {
    let mut rows: HashMap<&str, BTreeMap<&str, Vec<_>>> = HashMap::new();
    for (at, row) in results.rows.iter().enumerate() {
        rows.entry(&row.suite).or_default().entry(&row.instance).or_default().push((at, row));
    }
    let programs = Programs::of(configs);
    let sets = results.manifest.suites.iter().filter_map(|suite| {
        let (mut problems, mut ran) = (Vec::<Rc<Problem>>::new(), HashMap::<_, BTreeSet<_>>::new());
        for mut rows in rows.remove(suite.name.as_str())?.into_values() {
            rows.sort_by_key(|&(_, row)| (&row.config, row.seed));
            let judge = Judge::new(rows.iter().map(|&(_, row)| row), &programs);
            rows.retain(|(_, row)| is_shown(row));
            rows.iter().for_each(|(_, row)| ran.entry(&*row.config).or_default().extend(row.seed));
            if !rows.is_empty() {
                let previous = problems.last().map(|it| &**it);
                problems.push(Rc::new(Problem::new(suite, &rows, &judge, previous)));
            }
        }
        let has_runs = |config: &&ConfigInfo| ran.contains_key(&*config.name);
        (!problems.is_empty()).then(|| Set {
            name: suite.name.clone(),
            label: suite.label().to_owned(),
            suites: vec![suite],
            configs: results.manifest.configs.iter().filter(has_runs).collect(),
            problems,
            counts: OnceCell::new(),
            seeds: ran
                .iter()
                .map(|(&config, it)| ((&*suite.name, config), it.iter().copied().collect()))
                .collect(),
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
        let label = format!("{folder} ({} suites together)", sets.len());
        Set::union(format!("all-{folder}"), label, &sets)
    });
    pools.filter(|pool| !pool.configs.is_empty()).collect()
}
