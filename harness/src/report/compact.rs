//! `compact.csv`: a line per problem and a cell per configuration, small enough to commit.
//! A cell is `[STATUS] MILLISECONDS MIB`, with no status where that is the expected one.

use crate::analysis::grid::{Problem, Set};
use crate::store::{self, ConfigInfo, Manifest, Results, Row, Status, table};
use crate::text;
use anyhow::{Context, Result, bail};
use std::path::Path;

pub const FILE: &str = "compact.csv";
const FIRST_COLUMNS: [&str; 3] = ["suite", "instance", "expected"];

/// Numbered, because a name alone could be `suite`, or differ from another only in case.
fn config_columns(manifest: &Manifest) -> Vec<String> {
    (1..).zip(&manifest.configs).map(|(n, config)| format!("{n} {}", config.name)).collect()
}

pub fn render(manifest: &Manifest, suites: &[Set]) -> Vec<u8> {
    let line = |first: [&str; 3], rest: &[String]| {
        table::line(first.into_iter().chain(rest.iter().map(String::as_str)))
    };
    let mut bytes = line(FIRST_COLUMNS, &config_columns(manifest));
    for problem in suites.iter().flat_map(|set| &set.problems) {
        let cells: Vec<_> = manifest.configs.iter().map(|config| cell(problem, config)).collect();
        let expected = problem.expected.map_or("", Status::name);
        bytes.extend(line([&problem.suite.name, problem.name, expected], &cells));
    }
    bytes
}

fn cell(problem: &Problem, config: &ConfigInfo) -> String {
    let Some(outcome) = problem.outcome(config) else { return String::new() };
    let cost = format!("{} {}", (outcome.wall_s * 1e6).round() / 1e3, outcome.peak_mib);
    if problem.expected == Some(outcome.status) {
        cost
    } else {
        format!("{} {cost}", outcome.status)
    }
}

/// Whether `dir` has only the compact form of its runs, as a committed folder does.
pub fn stands_alone(dir: &Path) -> bool {
    !dir.join(store::RUNS_FILE).exists() && dir.join(FILE).exists()
}

/// Reads a result folder, from the compact form if there is no other. That form has no CPU times,
/// repetitions or error texts.
pub fn load(dir: &Path) -> Result<Results> {
    if !stands_alone(dir) {
        return store::load(dir);
    }
    let (manifest, path) = (Manifest::read(&dir.join(store::MANIFEST_FILE))?, dir.join(FILE));
    let names = config_columns(&manifest);
    let names: Vec<_> = names.iter().map(|name| name.trim().to_lowercase()).collect();
    let columns: Vec<_> =
        FIRST_COLUMNS.into_iter().chain(names.iter().map(String::as_str)).collect();
    let lines = table::parse(&text::read(&path)?, &columns, |record| {
        let cells = manifest.configs.iter().zip(names.iter().map(|name| record.text(name)));
        let cells = cells.filter(|(_, cell)| !cell.trim().is_empty());
        let rows = cells.map(|(config, cell)| Ok((record.line, row(record, config, cell)?)));
        rows.collect::<Result<Vec<_>>>()
    });
    let rows = lines.with_context(|| path.display().to_string())?.concat();
    Results::new(dir, FILE, manifest, rows)
}

fn row(record: &table::Record, config: &ConfigInfo, cell: &str) -> Result<Row> {
    let expected = Status::parse_expected(record.text("expected"))?;
    let number = |text: &str| text.parse().ok().filter(|n: &f64| n.is_finite() && *n >= 0.0);
    let (status, cost) = match cell.split_whitespace().collect::<Vec<_>>()[..] {
        [status, time, memory] => (Some(status.parse()?), number(time).zip(number(memory))),
        [time, memory] => (expected, number(time).zip(number(memory))),
        _ => (None, None),
    };
    let (Some(status), Some((milliseconds, peak_mib))) = (status, cost) else {
        bail!("`{cell}` is not a status, milliseconds and MiB");
    };
    Ok(Row {
        suite: record.text("suite").to_owned(),
        instance: record.text("instance").to_owned(),
        config: config.name.clone(),
        status,
        expected,
        wall_s: milliseconds / 1e3,
        cpu_s: 0.0,
        peak_mib,
        repetition: 1,
        detail: String::new(),
    })
}
