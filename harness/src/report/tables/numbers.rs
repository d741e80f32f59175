//! The numbers that configurations pick from their output.

use super::{config_cells, ranged, seed_remark, spread_cells};
use crate::analysis::seeds::{self, Spread};
use crate::analysis::{grid::Set, problem::Outcome};
use crate::export::{Column, Table, count};
use crate::store::ConfigInfo;
use crate::text::counted;
use std::collections::{BTreeMap, BTreeSet};

/// One configuration's, under one seed.
#[derive(Default)]
struct Totals<'a> {
    solved: usize,
    numbers: BTreeMap<&'a str, f64>,
}

impl<'a> Totals<'a> {
    fn add(&mut self, outcome: &Outcome<'a>) {
        if outcome.solved() {
            self.solved += 1;
            for (name, value) in outcome.typical.numbers.iter() {
                *self.numbers.entry(name).or_default() += value;
            }
        }
    }
}

/// Nothing if no configuration has any numbers on a problem that it solves.
pub fn table(set: &Set, id: &str) -> Option<Table> {
    let configs = set.solvers().into_iter().filter(|config| !config.numbers.is_empty());
    let groups = Vec::from_iter(configs.map(|config| [config]));
    let totals = seeds::fold(set, &groups, |totals: &mut Totals, _, [outcome]| totals.add(outcome));
    let configs = Vec::from_iter(groups.iter().map(|[config]| *config).zip(totals));
    let names = configs.iter().flat_map(|(_, seeds)| seeds).flat_map(|it| it.numbers.keys());
    let (names, is_seeded) = (BTreeSet::from_iter(names.copied()), set.seed_count() > 1);
    // `lemmas-prime` stands under `lemmas`, and `lemmas` itself beside it.
    let column = |name: &str| {
        let stem = name.split('-').next().unwrap_or(name);
        match names.iter().filter(|it| it.split('-').next() == Some(stem)).count() {
            1 => Column::number(name, name),
            _ => Column::number(name, name.split_once('-').map_or("all", |it| it.1)).under(stem),
        }
    };
    let row = |(config, seeds): &(&ConfigInfo, Vec<Totals>)| {
        let mut cells = config_cells(&config.name, config.label());
        for name in &names {
            // A solver may leave out a number that is zero.
            let is_known = seeds.iter().any(|it| it.numbers.contains_key(name));
            let total =
                Spread::of(seeds.iter().map(|it| it.numbers.get(name).copied().unwrap_or(0.0)));
            cells.extend(spread_cells(column(name), total.filter(|_| is_known), count, is_seeded));
        }
        let solved = ranged(Spread::counting(seeds, |it| it.solved), count);
        cells.push((Column::number("", "problems solved"), solved));
        cells
    };
    let caption = format!(
        "Totals of the solvers' own statistics, each on those of the {} that it solves.{}",
        counted(set.size(), "problem"),
        seed_remark(set)
    );
    let table = Table::new(format!("numbers-{id}"), caption, configs.iter().map(row).collect());
    (!names.is_empty()).then_some(Table { hides_zeros: true, ..table })
}
