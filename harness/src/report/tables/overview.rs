//! The table that a paper prints first: configurations down, suites across, solved in the cells.

use super::{config_cells, limits, or_empty};
use crate::analysis::{grid::Set, scores::Counts};
use crate::export::{Best, Column, Table};
use crate::store::{ConfigInfo, Manifest};

/// `all` is the union of `suites`.
pub fn table(manifest: &Manifest, suites: &[Set], all: &Set) -> Table {
    let sets: Vec<_> = suites.iter().chain((suites.len() > 1).then_some(all)).collect();
    let row = |config: &ConfigInfo| {
        let mut cells = config_cells(&config.name, config.label());
        cells.extend(sets.iter().map(|set| {
            let solved = set.has(config).then(|| Counts::of(set, config).solved());
            (Column::number(&set.name, &set.label).ranked(Best::Most), or_empty(solved))
        }));
        cells
    };
    let ran = |config: &&ConfigInfo| !config.floor && suites.iter().any(|set| set.has(config));
    let rows = manifest.configs.iter().filter(ran).map(row).collect();
    let sizes = sets.iter().map(|set| set.size().to_string());
    let totals = Some([String::new(), "problems".into()].into_iter().chain(sizes).collect());
    let mut caption = format!("Problems solved within {}.", limits(all));
    if all.size() < suites.iter().map(Set::size).sum() {
        caption += " The total counts once a problem that several suites hold.";
    }
    Table { totals, ..Table::new("overview".into(), caption, rows) }
}
