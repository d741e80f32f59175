//! How many problems a configuration solves, and at what cost.

use super::grid::Set;
use super::median;
use super::problem::Problem;
use crate::store::{ConfigInfo, Status};
use std::cmp::Reverse;

/// The common problems keep at least this share of those that the strongest configuration solves.
const LEAST_COMMON: f64 = 0.25;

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
        for outcome in set.problems().filter_map(|problem| problem.outcome(config)) {
            counts.add(outcome.status, outcome.is_wrong());
        }
        counts
    }

    pub fn add(&mut self, status: Status, wrong: bool) {
        self.unknown += usize::from(!status.is_answer() && !wrong);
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
    let alone = |p: &&Problem| {
        p.finished(config).is_some() && others.iter().all(|it| p.finished(it).is_none())
    };
    set.problems().filter(alone).count()
}

/// The mean time of the best of `configs`, with twice the time limit for an unsolved problem.
pub fn par2_s(set: &Set, configs: &[&ConfigInfo]) -> f64 {
    let attempted = |p: &&Problem| configs.iter().any(|config| p.outcome(config).is_some());
    let penalised = |p: &Problem| p.best_s(configs).unwrap_or(2.0 * p.suite.timeout_s);
    let times: Vec<f64> = set.problems().filter(attempted).map(penalised).collect();
    times.iter().sum::<f64>() / times.len() as f64
}

/// Costs can be compared only on problems that all solve.
pub struct Common<'s, 'a> {
    pub problems: Vec<&'s Problem<'a>>,
    /// The solvers that solve them all, in the manifest's order.
    pub solvers: Vec<&'a ConfigInfo>,
    /// Those that solve so few of them that they would leave the others nothing to compare on.
    pub left_out: Vec<&'a ConfigInfo>,
}

impl<'s, 'a> Common<'s, 'a> {
    /// Solvers join from the strongest down, but `baseline` first.
    pub fn of(set: &'s Set<'a>, baseline: Option<&ConfigInfo>) -> Self {
        let solved = |config: &ConfigInfo, problems: &[&'s Problem<'a>]| -> Vec<_> {
            problems.iter().copied().filter(|it| it.finished(config).is_some()).collect()
        };
        let (mut problems, mut candidates) = (Vec::from_iter(set.problems()), set.solvers());
        candidates
            .sort_by_cached_key(|&it| (Some(it) != baseline, Reverse(solved(it, &problems).len())));
        let (mut members, mut least) = (Vec::new(), None);
        for config in candidates {
            let rest = solved(config, &problems);
            if !rest.is_empty()
                && rest.len() as f64 >= *least.get_or_insert(rest.len() as f64 * LEAST_COMMON)
            {
                problems = rest;
                members.push(&config.name);
            }
        }
        let (solvers, left_out): (Vec<_>, Vec<_>) =
            set.solvers().into_iter().partition(|config| members.contains(&&config.name));
        if solvers.is_empty() && !left_out.is_empty() {
            problems.clear();
        }
        Self { problems, solvers, left_out }
    }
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
