//! One problem, and what each configuration made of it.

use super::judge::{Fault, Judge};
use super::significant;
use crate::store::{ConfigInfo, Row, Status, SuiteInfo};
use std::rc::Rc;

/// What one configuration made of one problem, over all repetitions.
#[derive(Debug)]
pub struct Outcome<'a> {
    /// Solved runs first, the fastest first among them.
    pub runs: Box<[&'a Row]>,
    /// A wrong run if there is one, else the median run.
    pub typical: &'a Row,
    /// The wrong answer if there is one, else the typical run's status.
    pub status: Status,
    pub fault: Option<Fault<'a>>,
    /// Rounded as `compact.csv` stores it, so that a report from that file is the same report.
    pub wall_s: f64,
    /// The highest of all repetitions, likewise rounded.
    pub peak_mib: f64,
    /// Where its first run stands among all runs, which are in the order of their ends.
    pub position: usize,
}

impl<'a> Outcome<'a> {
    fn new(rows: &[(usize, &'a Row)], judge: &Judge<'a>) -> Self {
        let mut runs: Box<[_]> = rows.iter().map(|&(_, row)| row).collect();
        runs.sort_by(|a, b| {
            b.status.is_answer().cmp(&a.status.is_answer()).then(a.wall_s.total_cmp(&b.wall_s))
        });
        let wrong = runs.iter().find_map(|&run| Some((run, judge.fault(run)?)));
        let typical = wrong.map_or(runs[runs.len() / 2], |(run, _)| run);
        let peak_mib = runs.iter().map(|run| run.peak_mib).fold(0.0, f64::max);
        Self {
            typical,
            status: wrong.map_or(typical.status, |(_, fault)| fault.answer),
            fault: wrong.map(|(_, fault)| fault),
            wall_s: significant(typical.wall_s),
            peak_mib: if peak_mib < 10.0 { peak_mib } else { peak_mib.round() },
            position: rows[0].0,
            runs,
        }
    }

    pub fn is_wrong(&self) -> bool {
        self.fault.is_some()
    }

    pub fn solved(&self) -> bool {
        self.status.is_answer() && !self.is_wrong()
    }

    /// Whether the repetitions did not all end alike.
    pub fn is_unsteady(&self) -> bool {
        self.runs.windows(2).any(|pair| pair[0].status != pair[1].status)
    }

    /// As few rows as give this outcome again.
    pub fn essential_rows(&self) -> Vec<Row> {
        let Row { answers, model, numbers, .. } = self.typical;
        let differ = self.is_unsteady()
            || self.runs.iter().any(|it| (&it.answers, &it.model) != (answers, model));
        let rounded = |&run: &&Row| Row {
            wall_s: significant(run.wall_s),
            peak_mib: self.peak_mib,
            numbers: numbers.clone(),
            ..run.clone()
        };
        if differ { self.runs.iter().map(rounded).collect() } else { vec![rounded(&self.typical)] }
    }
}

/// One instance of a suite.
#[derive(Debug)]
pub struct Problem<'a> {
    pub suite: &'a SuiteInfo,
    pub name: &'a str,
    pub expected: Option<Status>,
    /// The sorted names of those that ran. Problems share the list, which so stays in the cache.
    configs: Rc<[&'a str]>,
    /// In that order.
    outcomes: Box<[Outcome<'a>]>,
}

impl<'a> Problem<'a> {
    /// `rows` are all its runs, each with its position. `previous` is the problem before it.
    pub fn new(
        suite: &'a SuiteInfo,
        mut rows: Vec<(usize, &'a Row)>,
        previous: Option<&Self>,
    ) -> Self {
        rows.sort_by_key(|&(_, row)| &row.config);
        let judge = Judge::new(rows.iter().map(|&(_, row)| row));
        let outcomes = rows.chunk_by(|a, b| a.1.config == b.1.config);
        let names: Vec<&str> = outcomes.clone().map(|runs| &*runs[0].1.config).collect();
        let configs = previous.map(|it| it.configs.clone()).filter(|it| **it == *names);
        let configs = configs.unwrap_or_else(|| names.into());
        let outcomes = outcomes.map(|runs| Outcome::new(runs, &judge)).collect();
        Self { suite, name: &rows[0].1.instance, expected: judge.expected(), configs, outcomes }
    }

    pub fn outcomes(&self) -> &[Outcome<'a>] {
        &self.outcomes
    }

    /// Nothing, if `config` did not run on this problem.
    pub fn outcome(&self, config: &ConfigInfo) -> Option<&Outcome<'a>> {
        self.configs.binary_search(&config.name.as_str()).ok().map(|index| &self.outcomes[index])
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
