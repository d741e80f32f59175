//! An experiment with seeds is one experiment per seed. Each figure is taken once for each.

use super::grid::Set;
use super::median;
use super::problem::{Outcome, Problem};
use crate::store::ConfigInfo;
use std::{array, ptr};

/// One figure over all seeds.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Spread {
    pub median: f64,
    pub min: f64,
    pub max: f64,
}

impl Spread {
    /// Nothing, if there is no value.
    pub fn of(values: impl IntoIterator<Item = f64>) -> Option<Self> {
        let values = Vec::from_iter(values);
        let end = |pick: fn(f64, f64) -> f64| values.iter().copied().reduce(pick);
        Some(Self { min: end(f64::min)?, max: end(f64::max)?, median: median(values)? })
    }

    /// Of what `count` gives for each of `seeds`, of which there is at least one.
    pub fn counting<T>(seeds: &[T], count: impl Fn(&T) -> usize) -> Self {
        Self::of(seeds.iter().map(|it| count(it) as f64)).unwrap_or_default()
    }

    pub fn holds(&self, value: f64) -> bool {
        (self.min..=self.max).contains(&value)
    }
}

/// The runs of some configurations on a set, under one seed.
pub struct Draw<'s, 'a, const N: usize> {
    set: &'s Set<'a>,
    configs: [&'s ConfigInfo; N],
    /// For each suite of the set, that of each configuration.
    seeds: Vec<[Option<u32>; N]>,
}

impl<'s, 'a, const N: usize> Draw<'s, 'a, N> {
    /// One for each seed that `configs` share; where they share none, their seeds are paired in
    /// order. A suite with fewer seeds than another takes its own again from the first.
    pub fn all(set: &'s Set<'a>, configs: [&'s ConfigInfo; N]) -> Vec<Self> {
        let on_suite = |&suite| {
            let own = configs.map(|config| set.seeds(suite, config).to_vec());
            let mut shared = own[0].clone();
            shared.retain(|seed| own.iter().all(|seeds| seeds.contains(seed)));
            if shared.is_empty() { own } else { array::from_fn(|_| shared.clone()) }
        };
        let suites: Vec<[Vec<u32>; N]> = set.suites.iter().map(on_suite).collect();
        let count = suites.iter().flatten().map(Vec::len).fold(1, usize::max);
        let draw = |n: usize| {
            let nth = |seeds: &Vec<u32>| Some(seeds[n.checked_rem(seeds.len())?]);
            Self { set, configs, seeds: suites.iter().map(|it| it.each_ref().map(nth)).collect() }
        };
        (0..count).map(draw).collect()
    }

    /// Every problem of the set, with the outcomes if all the configurations ran on it.
    pub fn problems(
        &self,
    ) -> impl Iterator<Item = (&'s Problem<'a>, Option<[&'s Outcome<'a>; N]>)> {
        self.set.problems().map(|problem| {
            let suite = self.set.suites.iter().position(|&it| ptr::eq(it, problem.suite));
            let seeds = self.seeds[suite.expect("the set holds its problems' suites")];
            let outcomes: [_; N] =
                array::from_fn(|at| problem.outcome(self.configs[at])?.under(seeds[at]));
            (problem, outcomes.iter().all(Option::is_some).then(|| outcomes.map(Option::unwrap)))
        })
    }

    pub fn outcomes(&self) -> impl Iterator<Item = [&'s Outcome<'a>; N]> {
        self.problems().filter_map(|(_, outcomes)| outcomes)
    }
}
