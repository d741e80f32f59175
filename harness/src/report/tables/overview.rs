//! The table that a paper prints first: configurations down, suites across, solved in the cells.

use super::{config_cells, limits, seed_remark, solvers, spread_cells};
use crate::analysis::{grid::Set, problem::Outcome, scores};
use crate::export::{Best, Column, Table, count};
use crate::store::{ConfigInfo, Manifest};

type Trouble = (&'static str, fn(&Outcome) -> bool);

/// Each has a column, if it occurs at all.
const TROUBLES: [Trouble; 3] = [
    ("wrong", |it| it.is_wrong()),
    ("rejected", |it| it.rejected().is_some()),
    ("errors", |it| it.has_error),
];

/// `all` is the union of `suites`.
pub fn table(manifest: &Manifest, suites: &[Set], all: &Set) -> Table {
    let sets: Vec<_> = suites.iter().chain((suites.len() > 1).then_some(all)).collect();
    let solvers = Vec::from_iter(solvers(manifest, suites));
    let troubles = TROUBLES.map(|(name, test)| (name, all.count(&solvers, test)));
    let troubles =
        Vec::from_iter(troubles.iter().filter(|(_, counts)| counts.iter().any(|&it| it > 0)));
    let row = |(place, config): (usize, &&ConfigInfo)| {
        let mut cells = config_cells(&config.name, config.label());
        for set in &sets {
            let column = Column::number(&set.name, &set.label).under("solved").ranked(Best::Most);
            let solved = set.has(config).then(|| scores::solved(set, config));
            cells.extend(spread_cells(column, solved, count, set.seed_count() > 1));
        }
        cells.extend(
            troubles
                .iter()
                .map(|(name, counts)| (Column::number(name, name), counts[place].to_string())),
        );
        cells
    };
    let mut caption = format!("Problems solved within {}.{}", limits(all), seed_remark(all));
    if all.size() < suites.iter().map(Set::size).sum() {
        caption += " The total counts once a problem that several suites hold.";
    }
    if !troubles.is_empty() {
        caption += " A problem counts as wrong or as an error if any of its runs is one.";
    }
    if troubles.iter().any(|(name, _)| *name == "rejected") {
        caption += " Rejected are the wrong ones with a certificate that the checker rejected.";
    }
    let table =
        Table::new("overview".into(), caption, solvers.iter().enumerate().map(row).collect());
    table.with_totals("problems", sets.iter().map(|set| set.size().to_string()))
}
