//! The report's tables, one file each.

pub mod counts;
pub mod faults;
pub mod instances;
pub mod numbers;
pub mod overview;
pub mod reproduction;
pub mod scores;

use crate::analysis::{grid::Set, published};
use crate::export::{Cells, Column, Table};
use crate::store::{ConfigInfo, Manifest};

fn or_empty<T: ToString>(value: Option<T>) -> String {
    value.map(|value| value.to_string()).unwrap_or_default()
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
