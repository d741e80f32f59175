//! How many problems a configuration solves, and at what cost.

use super::grid::Set;
use super::seeds::{self, Spread};
use super::times::{Column, Times};
use crate::store::{ConfigInfo, Status};
use std::cmp::Reverse;

/// The common problems are at least this share of those that the first to join solves.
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
    /// Under each seed. `config` is one of the set's.
    pub fn by_seed<'s>(set: &'s Set, config: &ConfigInfo) -> &'s [Self] {
        let all = set.counts.get_or_init(|| {
            let groups = Vec::from_iter(set.configs.iter().map(|&config| [config]));
            seeds::fold(set, &groups, |counts: &mut Self, _, [it]| {
                counts.add(it.status, it.is_wrong())
            })
        });
        &all[set.configs.iter().position(|it| it.name == config.name).expect("it ran on the set")]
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

pub fn solved(set: &Set, config: &ConfigInfo) -> Spread {
    Spread::counting(Counts::by_seed(set, config), Counts::solved)
}

/// The mean time, with twice the limit for an unsolved problem. `seeds` has the times of the best of
/// `configs` under each seed.
pub fn par2_s(set: &Set, configs: &[&ConfigInfo], seeds: &[Column]) -> Spread {
    let mean = |column: &Column| {
        let penalised = set.problems().zip(column).filter_map(|(problem, time)| {
            let was_attempted = || configs.iter().any(|config| problem.outcome(config).is_some());
            time.or_else(|| was_attempted().then_some(2.0 * problem.suite.timeout_s))
        });
        let (count, total) =
            penalised.fold((0.0, 0.0), |(count, total), it| (count + 1.0, total + it));
        total / count
    };
    Spread::of(seeds.iter().map(mean)).unwrap_or_default()
}

/// Costs can be compared only on problems that all solve.
pub struct Common<'a> {
    /// Their places in the set.
    pub places: Vec<usize>,
    /// The solvers that solve them all, in the manifest's order.
    pub solvers: Vec<&'a ConfigInfo>,
    /// Those that solve so few of them that they would leave the others nothing to compare on.
    pub left_out: Vec<&'a ConfigInfo>,
}

impl<'a> Common<'a> {
    /// Solvers join from the strongest down, but `baseline` first.
    pub fn of(set: &Set<'a>, times: &Times, baseline: Option<&ConfigInfo>) -> Self {
        let (mut places, mut candidates) = (Vec::from_iter(0..set.size()), set.solvers());
        let strength = |config| times.get(config).iter().flatten().count();
        candidates.sort_by_cached_key(|&it| (Some(it) != baseline, Reverse(strength(it))));
        let (mut members, mut least) = (Vec::new(), None);
        for config in candidates {
            let column = times.get(config);
            let rest: Vec<_> = places.iter().copied().filter(|&at| column[at].is_some()).collect();
            let size = rest.len() as f64;
            if size > 0.0 && size >= *least.get_or_insert(size * LEAST_COMMON) {
                places = rest;
                members.push(&config.name);
            }
        }
        let (solvers, left_out): (Vec<_>, Vec<_>) =
            set.solvers().into_iter().partition(|config| members.contains(&&config.name));
        if solvers.is_empty() && !left_out.is_empty() {
            places.clear();
        }
        Self { places, solvers, left_out }
    }

    /// Nothing, if there is no common problem or one of them has no value.
    pub fn values(&self, value: impl Fn(usize) -> Option<f64>) -> Option<Vec<f64>> {
        let values: Option<Vec<_>> = self.places.iter().map(|&at| value(at)).collect();
        values.filter(|values| !values.is_empty())
    }
}
