//! The numbers that configurations pick from their output.

use super::{config_cells, or_empty};
use crate::analysis::{grid::Set, scores::Common};
use crate::export::{Column, Table, figure};
use crate::store::Numbers;
use crate::text::counted;

/// Nothing if no configuration that solves the common problems has any numbers there.
pub fn table(set: &Set, id: &str, common: &Common) -> Option<Table> {
    let numbers = |config| {
        let outcomes = common.places.iter().filter_map(move |&at| set.problem(at).finished(config));
        outcomes.map(|outcome| &outcome.typical.numbers)
    };
    let mut configs = common.solvers.clone();
    configs.retain(|config| !config.numbers.is_empty());
    let names = Numbers::names(configs.iter().flat_map(|&config| numbers(config)));
    // `lemmas-prime` stands under `lemmas`, and `lemmas` itself beside it.
    let column = |name: &str| {
        let stem = name.split('-').next().unwrap_or(name);
        match names.iter().filter(|it| it.split('-').next() == Some(stem)).count() {
            1 => Column::number(name, name),
            _ => Column::number(name, name.split_once('-').map_or("all", |it| it.1)).under(stem),
        }
    };
    let mut rows = Vec::new();
    for config in configs {
        let mut cells = config_cells(&config.name, config.label());
        cells.extend(names.iter().map(|name| {
            let total = numbers(config).filter_map(|it| it.get(name)).reduce(|a, b| a + b);
            let total = total.map(|it| if it.fract() == 0.0 { it.to_string() } else { figure(it) });
            (column(name), or_empty(total))
        }));
        rows.push(cells);
    }
    let caption = format!(
        "Totals of the solvers' own statistics, on the {} of {} that all of these solve.",
        common.places.len(),
        counted(set.size(), "problem"),
    );
    let table = Table { hides_zeros: true, ..Table::new(format!("numbers-{id}"), caption, rows) };
    (!names.is_empty()).then_some(table)
}
