//! A configuration against its baseline. Costs are taken on what these two solve: the problems that
//! all configurations solve are just those on which no part matters.

use super::grid::Set;
use super::paired;
use super::problem::Outcome;
use super::seeds::{Draw, Spread};
use crate::store::{ConfigInfo, Numbers};

/// The number that counts a solver's lemmas.
const LEMMAS: &str = "lemmas";
const RISK: f64 = 0.05;

pub struct Difference<'a> {
    pub baseline: &'a ConfigInfo,
    pub config: &'a ConfigInfo,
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
    /// Around the ratio of the times.
    interval: Option<[f64; 2]>,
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
    pub fn of(set: &Set<'a>, pair @ [baseline, config]: [&'a ConfigInfo; 2]) -> Self {
        let seeds = Draw::all(set, pair).iter().map(|draw| tally(draw.outcomes(), pair)).collect();
        Self { baseline, config, seeds }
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

    /// With several seeds, their range takes its place.
    pub fn time_interval(&self) -> Option<[f64; 2]> {
        self.seeds[0].interval.filter(|_| !self.is_seeded())
    }

    /// Whether it solves as many as the baseline might by its seed alone. Nothing without seeds.
    pub fn is_within_range(&self) -> Option<bool> {
        let [baseline, own] = self.solved();
        self.is_seeded().then(|| baseline.holds(own.median))
    }
}

/// Parses no other entry than this one, since a million rows are asked several times each.
fn look_up(numbers: &Numbers, name: &str) -> Option<f64> {
    let mut entries = numbers.as_str().split_ascii_whitespace();
    entries.find_map(|entry| entry.strip_prefix(name)?.strip_prefix('=')?.parse().ok())
}

fn tally<'s, 'a: 's>(
    outcomes: impl Iterator<Item = [&'s Outcome<'a>; 2]>,
    [baseline, config]: [&ConfigInfo; 2],
) -> Tally {
    let (mut tally, mut times) = (Tally::default(), Vec::new());
    // Counts of different things have no ratio.
    let effort = config.effort.as_deref().filter(|_| config.effort == baseline.effort);
    for pair in outcomes {
        match pair.map(Outcome::solved) {
            [true, false] => tally.lost += 1,
            [false, true] => tally.gained += 1,
            [false, false] => {}
            [true, true] => {
                let number = |name| pair.map(|it| look_up(&it.typical.numbers, name));
                times.push(pair.map(|it| it.wall_s));
                tally.time.add(pair.map(|it| Some(it.wall_s)));
                tally.effort.add(effort.map(number).unwrap_or_default());
                tally.lemmas.add(number(LEMMAS));
            }
        }
    }
    let interval = paired::ratio_of_totals(&times, RISK).and_then(|(_, interval)| interval);
    Tally { common: times.len(), interval, ..tally }
}
