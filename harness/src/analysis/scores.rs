//! How many problems a configuration solves, and at what cost.

use super::grid::{Problem, Set};
use super::median;
use crate::store::{ConfigInfo, Status};

/// The outcomes of one configuration. Only right answers count as `sat` or `unsat`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Counts {
    pub sat: usize,
    pub unsat: usize,
    /// No answer, for whatever reason, as the paper counts it.
    pub unknown: usize,
    pub wrong: usize,
    pub timeout: usize,
    pub memout: usize,
    pub error: usize,
}

impl Counts {
    pub fn of(set: &Set, config: &ConfigInfo) -> Self {
        let mut counts = Self::default();
        for outcome in set.problems.iter().filter_map(|problem| problem.outcome(config)) {
            counts.add(outcome.status, outcome.wrong);
        }
        counts
    }

    pub fn add(&mut self, status: Status, wrong: bool) {
        self.unknown += usize::from(!status.is_answer());
        match status {
            _ if wrong => self.wrong += 1,
            Status::Sat => self.sat += 1,
            Status::Unsat => self.unsat += 1,
            Status::Unknown => {}
            Status::Timeout => self.timeout += 1,
            Status::Memout => self.memout += 1,
            Status::Error => self.error += 1,
        }
    }

    pub fn solved(&self) -> usize {
        self.sat + self.unsat
    }

    pub fn total(&self) -> usize {
        self.solved() + self.unknown + self.wrong
    }
}

/// How many problems `config` solves and no other configuration does.
pub fn uniquely_solved(set: &Set, config: &ConfigInfo) -> usize {
    let mut others = set.solvers();
    others.retain(|other| other.name != config.name);
    let alone = |p: &&Problem| p.finished(config).is_some() && p.best_s(&others).is_none();
    set.problems.iter().filter(alone).count()
}

/// The mean time of the best of `configs`, with twice the time limit for an unsolved problem.
pub fn par2_s(set: &Set, configs: &[&ConfigInfo]) -> f64 {
    let attempted = |p: &&Problem| configs.iter().any(|config| p.outcome(config).is_some());
    let penalised = |p: &Problem| p.best_s(configs).unwrap_or(2.0 * p.suite.timeout_s);
    let times: Vec<f64> = set.problems.iter().filter(attempted).map(penalised).collect();
    times.iter().sum::<f64>() / times.len() as f64
}

/// The problems that every configuration solves. Only on those can costs be compared.
pub fn solved_by_all<'s, 'a>(set: &'s Set<'a>) -> Vec<&'s Problem<'a>> {
    let solvers = set.solvers();
    let by_all = |p: &&Problem| solvers.iter().all(|config| p.finished(config).is_some());
    set.problems.iter().filter(by_all).collect()
}

/// The total, the median and the maximum of some measurements.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Spread {
    pub total: f64,
    pub median: f64,
    pub max: f64,
}

impl Spread {
    /// Nothing, if there is no problem or one of them has no measurement.
    pub fn of(problems: &[&Problem], measure: impl Fn(&Problem) -> Option<f64>) -> Option<Self> {
        let values: Vec<f64> = problems.iter().map(|p| measure(p)).collect::<Option<_>>()?;
        let (total, max) = (values.iter().sum(), values.iter().copied().fold(0.0, f64::max));
        Some(Self { total, median: median(values)?, max })
    }
}
