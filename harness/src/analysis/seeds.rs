//! An experiment with seeds is one experiment per seed. Each figure is taken once for each.

use super::grid::Set;
use super::median;
use super::problem::Outcome;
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

/// A value for each of `groups` and each of its seeds, filled in one [walk](Set::walk). `step` gets
/// it with the places of the group and of each problem that the whole group ran under that seed.
pub fn fold<'s, 'a, T: Default, const N: usize>(
    set: &'s Set<'a>,
    groups: &[[&ConfigInfo; N]],
    mut step: impl FnMut(&mut T, [usize; 2], [&'s Outcome<'a>; N]),
) -> Vec<Vec<T>> {
    let draws = Vec::from_iter(groups.iter().map(|&group| draws(set, group)));
    let mut values =
        Vec::from_iter(draws.iter().map(|it| Vec::from_iter(it.iter().map(|_| T::default()))));
    set.walk(groups.as_flattened(), |place, problem, outcomes| {
        let suite = set.suites.iter().position(|&it| ptr::eq(it, problem.suite));
        let suite = suite.expect("the set holds its problems' suites");
        for (group, outcomes) in outcomes.chunks(N).enumerate() {
            for (value, seeds) in values[group].iter_mut().zip(&draws[group]) {
                let outcomes: [_; N] = array::from_fn(|at| outcomes[at]?.under(seeds[suite][at]));
                if outcomes.iter().all(Option::is_some) {
                    step(value, [group, place], outcomes.map(Option::unwrap));
                }
            }
        }
    });
    values
}

/// For each suite of a set, the seed of each configuration of a group.
type Draw<const N: usize> = Vec<[Option<u32>; N]>;

/// One for each seed that `configs` share; where they share none, their seeds are paired in order.
/// A suite with fewer seeds than another takes its own again from the first.
fn draws<const N: usize>(set: &Set, configs: [&ConfigInfo; N]) -> Vec<Draw<N>> {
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
        suites.iter().map(|it| it.each_ref().map(nth)).collect()
    };
    (0..count).map(draw).collect()
}
