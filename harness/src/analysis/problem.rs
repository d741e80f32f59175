//! One problem, and what each configuration made of it.

use super::judge::{Confirmation, Fault, Judge};
use super::significant;
use crate::store::{ConfigInfo, Row, Status, SuiteInfo};
use std::{cmp::Ordering, rc::Rc, slice};

/// What one configuration made of one problem, over all seeds and repetitions.
#[derive(Debug)]
pub struct Outcome<'a> {
    /// None if the typical one is the only one, which spares a million small allocations.
    runs: Box<[&'a Row]>,
    /// A wrong run if there is one, else the median run.
    pub typical: &'a Row,
    /// The wrong answer if there is one, else the typical run's status.
    pub status: Status,
    pub fault: Option<Box<Fault<'a>>>,
    /// Of a solved problem; with several seeds, the weakest among those that solve it.
    pub confirmation: Option<Confirmation>,
    /// Rounded as `compact.csv` stores it, so that a report from that file is the same report.
    pub wall_s: f64,
    /// The highest of all repetitions, likewise rounded.
    pub peak_mib: f64,
    /// Where its first run stands among all runs, which are in the order of their ends.
    pub position: u32,
    /// Whether any run ended in one.
    pub has_error: bool,
    /// That of the typical run, which is slow to reach.
    seed: Option<u32>,
    /// The outcome under each seed, if there are several.
    seeds: Box<[Self]>,
}

fn best_first((a, a_s): (Status, f64), (b, b_s): (Status, f64)) -> Ordering {
    b.is_answer().cmp(&a.is_answer()).then(a_s.total_cmp(&b_s))
}

fn sorted<'a>(rows: &[(usize, &'a Row)]) -> Box<[&'a Row]> {
    let mut runs: Box<[_]> = rows.iter().map(|&(_, row)| row).collect();
    runs.sort_by(|a, b| best_first((a.status, a.wall_s), (b.status, b.wall_s)));
    runs
}

impl<'a> Outcome<'a> {
    /// `rows` are sorted by seed.
    fn new(rows: &[(usize, &'a Row)], judge: &Judge<'_, 'a>) -> Self {
        if rows[0].1.seed == rows[rows.len() - 1].1.seed {
            return Self::under_one_seed(rows, judge);
        }
        let seeds = rows.chunk_by(|a, b| a.1.seed == b.1.seed);
        let seeds: Box<[_]> = seeds.map(|rows| Self::under_one_seed(rows, judge)).collect();
        let mut ranked = Vec::from_iter(&seeds);
        ranked.sort_by(|a, b| best_first((a.status, a.wall_s), (b.status, b.wall_s)));
        let median = ranked.iter().find(|it| it.is_wrong()).unwrap_or(&ranked[ranked.len() / 2]);
        let confirmations = seeds.iter().filter(|it| it.solved()).map(|it| it.confirmation);
        Self {
            runs: sorted(rows),
            fault: median.fault.clone(),
            confirmation: confirmations.reduce(|a, b| Some(a?.max(b?))).flatten(),
            peak_mib: seeds.iter().map(|it| it.peak_mib).fold(0.0, f64::max),
            typical: median.typical,
            status: median.status,
            wall_s: median.wall_s,
            position: median.position,
            has_error: seeds.iter().any(|it| it.has_error),
            seed: median.seed,
            seeds,
        }
    }

    fn under_one_seed(rows: &[(usize, &'a Row)], judge: &Judge<'_, 'a>) -> Self {
        let runs = sorted(rows);
        let wrong = runs.iter().find_map(|&run| Some((run, judge.fault(run)?)));
        let typical = wrong.map_or(runs[runs.len() / 2], |(run, _)| run);
        let peak_mib = runs.iter().map(|run| run.peak_mib).fold(0.0, f64::max);
        Self {
            typical,
            status: wrong.map_or(typical.status, |(_, fault)| fault.answer),
            fault: wrong.map(|(_, fault)| Box::new(fault)),
            confirmation: judge.confirmation(typical).filter(|_| wrong.is_none()),
            wall_s: significant(typical.wall_s),
            peak_mib: if peak_mib < 10.0 { peak_mib } else { peak_mib.round() },
            position: rows[0].0 as u32,
            has_error: runs.iter().any(|run| run.status == Status::Error),
            seed: typical.seed,
            runs: if runs.len() > 1 { runs } else { Box::default() },
            seeds: Box::default(),
        }
    }

    /// Solved runs first, the fastest first among them.
    pub fn runs(&self) -> &[&'a Row] {
        if self.runs.is_empty() { slice::from_ref(&self.typical) } else { &self.runs }
    }

    /// The outcome under each seed. Without seeds, that is this one.
    pub fn seeds(&self) -> &[Self] {
        if self.seeds.is_empty() { slice::from_ref(self) } else { &self.seeds }
    }

    pub fn under(&self, seed: Option<u32>) -> Option<&Self> {
        let is_only = seed.is_none() && self.seeds.is_empty();
        if is_only { Some(self) } else { self.seeds().iter().find(|it| it.seed == seed) }
    }

    /// With `other` under each seed that both have. If they share none, just the two.
    pub fn beside<'s>(&'s self, other: &'s Self) -> Vec<[&'s Self; 2]> {
        let pairs = self.seeds().iter().filter_map(|it| Some([it, other.under(it.seed)?]));
        let pairs: Vec<_> = pairs.collect();
        if pairs.is_empty() { vec![[self, other]] } else { pairs }
    }

    pub fn is_wrong(&self) -> bool {
        self.fault.is_some()
    }

    /// A run whose certificate the checker rejected.
    pub fn rejected(&self) -> Option<&'a Row> {
        self.runs().iter().copied().find(|run| run.is_rejected())
    }

    pub fn solved(&self) -> bool {
        self.status.is_answer() && !self.is_wrong()
    }

    /// Its status, or that it is wrong.
    pub fn ending(&self) -> &'static str {
        if self.is_wrong() { "wrong" } else { self.status.name() }
    }

    /// Whether its time means something: the problem was solved, or a floor ran through.
    pub fn is_finished(&self, config: &ConfigInfo) -> bool {
        if config.floor { self.status == Status::Unknown } else { self.solved() }
    }

    /// Whether it solves the problem under some seed, and is wrong under none.
    pub fn ever_solved(&self) -> bool {
        !self.is_wrong() && self.seeds().iter().any(Self::solved)
    }

    pub fn is_unconfirmed(&self) -> bool {
        self.confirmation.is_none() && self.ever_solved()
    }

    /// Whether the repetitions under some seed did not all end alike.
    pub fn is_unsteady(&self) -> bool {
        self.seeds()
            .iter()
            .any(|it| it.runs().windows(2).any(|pair| pair[0].status != pair[1].status))
    }

    /// As few rows as give this outcome again.
    pub fn essential_rows(&self) -> Vec<Row> {
        self.seeds().iter().flat_map(Self::essential_repetitions).collect()
    }

    fn essential_repetitions(&self) -> Vec<Row> {
        let Row { answers, model, certificate, certified, numbers, .. } = self.typical;
        let said = (answers, model, certificate, certified);
        let differ = self.is_unsteady()
            || self
                .runs()
                .iter()
                .any(|it| (&it.answers, &it.model, &it.certificate, &it.certified) != said);
        let rounded = |&run: &&Row| Row {
            wall_s: significant(run.wall_s),
            peak_mib: self.peak_mib,
            numbers: numbers.clone(),
            ..run.clone()
        };
        if differ {
            self.runs().iter().map(rounded).collect()
        } else {
            vec![rounded(&self.typical)]
        }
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
    /// `rows` are the runs to show, each with its position and sorted by configuration and seed.
    /// `previous` is the problem before it.
    pub fn new(
        suite: &'a SuiteInfo,
        rows: &[(usize, &'a Row)],
        judge: &Judge<'_, 'a>,
        previous: Option<&Self>,
    ) -> Self {
        let outcomes = rows.chunk_by(|a, b| a.1.config == b.1.config);
        let names: Vec<&str> = outcomes.clone().map(|runs| &*runs[0].1.config).collect();
        let configs = previous.map(|it| it.configs.clone()).filter(|it| **it == *names);
        let configs = configs.unwrap_or_else(|| names.into());
        let outcomes = outcomes.map(|runs| Outcome::new(runs, judge)).collect();
        Self { suite, name: &rows[0].1.instance, expected: judge.expected(), configs, outcomes }
    }

    pub fn outcomes(&self) -> &[Outcome<'a>] {
        &self.outcomes
    }

    /// Nothing, if `config` did not run on this problem.
    pub fn outcome(&self, config: &ConfigInfo) -> Option<&Outcome<'a>> {
        self.place_of(config).map(|place| &self.outcomes[place])
    }

    /// Among its outcomes.
    pub fn place_of(&self, config: &ConfigInfo) -> Option<usize> {
        self.configs.binary_search(&config.name.as_str()).ok()
    }

    /// If so, each configuration has the same place in both.
    pub fn shares_configs_with(&self, other: &Self) -> bool {
        Rc::ptr_eq(&self.configs, &other.configs)
    }

    /// The outcome, if its time means something.
    pub fn finished(&self, config: &ConfigInfo) -> Option<&Outcome<'a>> {
        self.outcome(config).filter(|outcome| outcome.is_finished(config))
    }
}
