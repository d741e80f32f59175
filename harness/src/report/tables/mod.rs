//! The report's tables, one file each.

pub mod confirmations;
pub mod counts;
pub mod differences;
pub mod faults;
pub mod instances;
pub mod numbers;
pub mod overview;
pub mod pairs;
pub mod reproduction;
pub mod scores;

use crate::analysis::{grid::Set, published, seeds::Spread};
use crate::export::{Cells, Column, Table};
use crate::store::{ConfigInfo, Manifest, table::or_empty};

/// Such as `29 (27–32)`, or the median alone where the seeds agree.
pub fn ranged(Spread { median, min, max }: Spread, show: fn(f64) -> String) -> String {
    let [median, min, max] = [median, min, max].map(show);
    if min == max { median } else { format!("{median} ({min}–{max})") }
}

/// One cell for readers. Programs get the median under the key of `column`, and if `has_range`, the
/// ends under `KEY_min` and `KEY_max`.
fn spread_cells(
    column: Column,
    spread: Option<Spread>,
    show: fn(f64) -> String,
    has_range: bool,
) -> Cells {
    let key = column.key.clone().unwrap_or_default();
    let figure = |ending, pick: fn(Spread) -> f64| {
        (Column::number(&format!("{key}{ending}"), ""), or_empty(spread.map(pick).map(show)))
    };
    let whole = or_empty(spread.map(|spread| ranged(spread, show)));
    let mut cells = vec![(Column { key: None, ..column }, whole), figure("", |it| it.median)];
    if has_range {
        cells.extend([figure("_min", |it| it.min), figure("_max", |it| it.max)]);
    }
    cells
}

fn seed_remark(set: &Set) -> &'static str {
    if set.seed_count() > 1 { " Figures are medians over the seeds, with their range." } else { "" }
}

/// Those that ran on any of `suites`.
fn solvers<'a>(manifest: &'a Manifest, suites: &[Set]) -> impl Iterator<Item = &'a ConfigInfo> {
    manifest
        .configs
        .iter()
        .filter(|config| !config.floor && suites.iter().any(|set| set.has(config)))
}

fn config_cells(name: &str, label: &str) -> Cells {
    let label = (Column::text("label", "configuration"), label.into());
    vec![(Column::text("config", ""), name.into()), label]
}

/// The time limit, or which suite has which.
fn limits(set: &Set) -> String {
    let mut groups: Vec<(f64, Vec<&str>)> = Vec::new();
    for suite in &set.suites {
        match groups.iter_mut().find(|(limit, _)| *limit == suite.timeout_s) {
            Some((_, labels)) => labels.push(suite.label()),
            None => groups.push((suite.timeout_s, vec![suite.label()])),
        }
    }
    let describe = |(limit, labels): &(f64, Vec<&str>)| match groups.len() {
        1 => format!("{limit} s"),
        _ => format!("{limit} s ({})", labels.join(", ")),
    };
    Vec::from_iter(groups.iter().map(describe)).join(" and ")
}

/// Whose figures stand beside ours, if anybody's do.
fn credit(set: &Set) -> Option<String> {
    let counts = set.configs.iter().find_map(|it| published::counts(set, &published::row(it)?))?;
    Some(format!(
        " Published: by Frohn and Giesl, for their own programs on all {} problems at {} s.",
        counts.total(),
        published::timeout_s(set.suites[0])
    ))
}

pub fn configurations(manifest: &Manifest) -> Table {
    let row = |config: &ConfigInfo| {
        let disabled: String = config.disable.iter().map(|it| format!(", no {it}")).collect();
        vec![
            (Column::text("config", "name"), config.name.clone()),
            (Column::text("label", "label").minor(), config.label().to_owned()),
            (Column::text("preset", "preset"), or_empty(config.preset.as_ref()) + &disabled),
            (Column::text("version", "version"), or_empty(config.version.as_ref())),
            (Column::text("z3", "Z3"), or_empty(config.z3.as_ref())),
        ]
    };
    let rows = manifest.configs.iter().map(row).collect();
    Table::new("configurations".into(), "What each configuration ran.".into(), rows)
}
