//! A configuration against its baseline. Costs are taken on what these two solve: the problems that
//! all configurations solve are just those on which no part matters.

use super::grid::Set;
use super::paired;
use super::problem::Outcome;
use super::seeds::{self, Spread};
use crate::store::ConfigInfo;

/// The number that counts a solver's lemmas.
const LEMMAS: &str = "lemmas";
const RISK: f64 = 0.05;

pub struct Difference<'a> {
    pub baseline: &'a ConfigInfo,
    pub config: &'a ConfigInfo,
    /// Around the ratio of the times. With several seeds, their range takes its place.
    pub time_interval: Option<[f64; 2]>,
    seeds: Vec<Tally>,
}

/// Under one seed, on the problems that both ran.
#[derive(Default)]
pub struct Tally {
    pub lost: usize,
    pub gained: usize,
    /// How many both solve.
    pub common: usize,
    pub time: Totals,
    pub effort: Totals,
    pub lemmas: Totals,
}

/// The baseline's and the configuration's, on those common problems for which both have a value.
#[derive(Clone, Copy, Default)]
pub struct Totals(pub Option<[f64; 2]>);

impl Totals {
    fn add(&mut self, values: [Option<f64>; 2]) {
        if let [Some(base), Some(new)] = values {
            let [base_total, new_total] = self.0.unwrap_or_default();
            self.0 = Some([base_total + base, new_total + new]);
        }
    }

    fn ratio(self) -> Option<f64> {
        self.0.map(|[base, new]| new / base).filter(|ratio| ratio.is_finite())
    }
}

impl<'a> Difference<'a> {
    /// Each of `pairs` is a baseline and a configuration.
    pub fn all(set: &Set<'a>, pairs: &[[&'a ConfigInfo; 2]]) -> Vec<Self> {
        // Counts of different things have no ratio.
        let effort = |[base, own]: &[&'a ConfigInfo; 2]| {
            own.effort.as_deref().filter(|_| own.effort == base.effort)
        };
        let efforts = Vec::from_iter(pairs.iter().map(effort));
        let tallies =
            seeds::fold(set, pairs, |(tally, times): &mut (Tally, Vec<_>), [pair, _], outcomes| {
                tally.add(outcomes, efforts[pair]);
                times.extend(
                    outcomes.iter().all(|it| it.solved()).then(|| outcomes.map(|it| it.wall_s)),
                );
            });
        let difference = |(&[baseline, config], seeds): (&[_; 2], Vec<(Tally, Vec<_>)>)| {
            let time_interval = match &seeds[..] {
                [(_, times)] => paired::ratio_of_totals(times, RISK).and_then(|it| it.1),
                _ => None,
            };
            Self {
                baseline,
                config,
                time_interval,
                seeds: seeds.into_iter().map(|it| it.0).collect(),
            }
        };
        pairs.iter().zip(tallies).map(difference).collect()
    }

    pub fn is_seeded(&self) -> bool {
        self.seeds.len() > 1
    }

    pub fn count(&self, count: fn(&Tally) -> usize) -> Spread {
        Spread::counting(&self.seeds, count)
    }

    /// How many the baseline solves, and how many the configuration does.
    pub fn solved(&self) -> [Spread; 2] {
        [self.count(|it| it.common + it.lost), self.count(|it| it.common + it.gained)]
    }

    pub fn net_loss(&self) -> f64 {
        self.count(|it| it.lost).median - self.count(|it| it.gained).median
    }

    pub fn ratio(&self, totals: fn(&Tally) -> Totals) -> Option<Spread> {
        Spread::of(self.seeds.iter().filter_map(|it| totals(it).ratio()))
    }

    /// The median over the seeds, for each side.
    pub fn totals(&self, totals: fn(&Tally) -> Totals) -> [Option<f64>; 2] {
        [0, 1]
            .map(|side| super::median(self.seeds.iter().filter_map(|it| Some(totals(it).0?[side]))))
    }

    /// Whether it solves as many as the baseline might by its seed alone. Nothing without seeds.
    pub fn is_within_range(&self) -> Option<bool> {
        let [baseline, own] = self.solved();
        self.is_seeded().then(|| baseline.holds(own.median))
    }
}

impl Tally {
    /// `effort` is the name of the number in which both count it.
    fn add(&mut self, pair: [&Outcome; 2], effort: Option<&str>) {
        match pair.map(Outcome::solved) {
            [true, false] => self.lost += 1,
            [false, true] => self.gained += 1,
            [false, false] => {}
            [true, true] => {
                let number = |name| pair.map(|it| it.typical.numbers.get(name));
                self.common += 1;
                self.time.add(pair.map(|it| Some(it.wall_s)));
                self.effort.add(effort.map(number).unwrap_or_default());
                self.lemmas.add(number(LEMMAS));
            }
        }
    }
}
