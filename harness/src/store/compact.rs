//! `compact.csv`: a line per problem and seed, and a cell per configuration, small enough to commit.
//!
//! A cell is `[STATUS] MILLISECONDS MIB [COLUMN=…]…`, with no status where that is the
//! expected one. Repetitions that ended differently stand in it one by one, with `;` between.

use super::{
    ConfigInfo, Fate, Fingerprint, Listing, MANIFEST_FILE, Manifest, Numbers, RUNS_FILE, Results,
    Row, Status, Texts,
    row::parse_seed,
    table::{self, Record},
};
use crate::text;
use anyhow::{Context, Result, bail, ensure};
use std::{collections::BTreeSet, path::Path};

pub const FILE: &str = "compact.csv";
const FIRST_COLUMNS: [&str; 3] = ["suite", "instance", "expected"];
const SEVERAL_CHECKS: &str = "expected_answers";

/// Numbered, because a name alone could be `suite`, or differ from another only in case.
fn config_columns(manifest: &Manifest) -> Vec<String> {
    (1..).zip(&manifest.configs).map(|(n, config)| format!("{n} {}", config.name)).collect()
}

/// Each of `problems` has the rows to keep of it for each configuration of the manifest.
pub fn render(results: &Results, problems: impl Iterator<Item = Vec<Vec<Row>>>) -> Vec<u8> {
    let Results { manifest, rows, .. } = results;
    let has_several_checks = rows.iter().any(|row| !row.expected_answers.is_empty());
    let has_seeds = rows.iter().any(|row| row.seed.is_some());
    let has_fingerprints = rows.iter().any(|row| row.fingerprint.is_some());
    // The column `2: iterations` has that number for the second configuration.
    let mut numbers = Vec::new();
    for (index, config) in manifest.configs.iter().enumerate().filter(|it| it.1.has_numbers()) {
        let names = Numbers::names(
            rows.iter().filter(|row| *row.config == config.name).map(|row| &row.numbers),
        );
        numbers.extend(names.into_iter().map(|name| (index, name)));
    }
    let mut header = Vec::from(FIRST_COLUMNS.map(String::from));
    header.extend(has_seeds.then(|| "seed".to_owned()));
    header.extend(config_columns(manifest));
    header.extend(has_several_checks.then(|| SEVERAL_CHECKS.to_owned()));
    header.extend(numbers.iter().map(|(index, name)| format!("{}: {name}", index + 1)));
    header.extend(has_fingerprints.then(|| "fingerprint".to_owned()));

    let mut bytes = table::line(header.iter().map(String::as_str));
    for configs in problems.flat_map(by_seed) {
        let rows = || configs.iter().flatten();
        let Some(first) = rows().max_by_key(|row| row.expected_answers.len()) else { continue };
        let expected = rows().find_map(|row| row.expected);
        let mut cells = Vec::from(
            [&*first.suite, &first.instance, expected.map_or("", Status::name)].map(String::from),
        );
        cells.extend(has_seeds.then(|| table::or_empty(first.seed)));
        let cell =
            |runs: &Vec<Row>| Vec::from_iter(runs.iter().map(|it| run(it, expected))).join("; ");
        cells.extend(configs.iter().map(cell));
        cells.extend(has_several_checks.then(|| first.expected_answers.to_string()));
        cells.extend(numbers.iter().map(|&(index, name)| {
            table::or_empty(configs[index].first().and_then(|row| row.numbers.get(name)))
        }));
        let fingerprint = rows().find_map(|row| row.fingerprint);
        cells.extend(has_fingerprints.then(|| table::or_empty(fingerprint)));
        bytes.extend(table::line(cells.iter().map(String::as_str)));
    }
    bytes
}

fn by_seed(mut configs: Vec<Vec<Row>>) -> impl Iterator<Item = Vec<Vec<Row>>> {
    let seeds = BTreeSet::from_iter(configs.iter().flatten().map(|row| row.seed));
    seeds.into_iter().map(move |seed| {
        let take = |rows: &mut Vec<Row>| rows.extract_if(.., |row| row.seed == seed).collect();
        configs.iter_mut().map(take).collect()
    })
}

fn run(row: &Row, expected: Option<Status>) -> String {
    let mut words = Vec::from_iter((expected != Some(row.status)).then(|| row.status.to_string()));
    words.push(format!("{} {}", (row.wall_s * 1e6).round() / 1e3, row.peak_mib));
    words.extend((!row.answers.is_empty()).then(|| format!("answers={}", row.answers)));
    words.extend(row.model.map(|model| format!("model={}", model.name())));
    words.extend(row.certificate.map(|fate| format!("certificate={}", fate.name())));
    words.extend((!row.certified.is_empty()).then(|| format!("certified={}", row.certified)));
    words.join(" ")
}

/// Whether `dir` has only the compact form of its runs, as a committed folder does.
pub fn stands_alone(dir: &Path) -> bool {
    !dir.join(RUNS_FILE).exists() && dir.join(FILE).exists()
}

/// Reads a result folder, from the compact form if there is no other. That form has no CPU times,
/// error texts, or repetitions that ended alike.
pub fn load(dir: &Path) -> Result<Results> {
    if !stands_alone(dir) {
        return super::load(dir);
    }
    let (manifest, path) = (Manifest::read(&dir.join(MANIFEST_FILE))?, dir.join(FILE));
    let names = config_columns(&manifest);
    let names: Vec<_> = names.iter().map(|name| name.trim().to_lowercase()).collect();
    let columns: Vec<_> =
        FIRST_COLUMNS.into_iter().chain(names.iter().map(String::as_str)).collect();
    let (mut listing, mut texts) = (Listing::default(), Texts::default());
    let read_line = |record: &Record| {
        let problem = Row {
            suite: texts.share(record.text("suite")),
            instance: texts.share(record.text("instance")),
            expected: Status::parse_expected(record.text("expected"))?,
            expected_answers: record.text(SEVERAL_CHECKS).parse()?,
            seed: parse_seed(record)?,
            fingerprint: Fingerprint::parse(record.text("fingerprint"))?,
            ..Row::default()
        };
        let numbers = numbers(record, &manifest.configs)?;
        for ((config, name), numbers) in manifest.configs.iter().zip(&names).zip(numbers) {
            let runs = record.text(name).split(';').filter(|run| !run.trim().is_empty());
            for (repetition, run) in (1..).zip(runs) {
                let (config, numbers) = (texts.share(&config.name), numbers.clone());
                let row = Row { config, repetition, numbers, ..problem.clone() };
                listing.push(with_run(row, run)?, record);
            }
        }
        Ok(())
    };
    table::parse(&text::read(&path)?, &columns, read_line)
        .with_context(|| path.display().to_string())?;
    Ok(Results { is_compact: true, ..Results::new(dir, FILE, manifest, listing)? })
}

/// Those of each of the configurations.
fn numbers(record: &Record, configs: &[ConfigInfo]) -> Result<Vec<Numbers>> {
    let mut numbers = vec![String::new(); configs.len()];
    for (heading, cell) in record.cells().filter(|(_, cell)| !cell.trim().is_empty()) {
        if let Some((config, name)) = heading.split_once(": ")
            && let Some(at) = config.parse().ok().and_then(|n: usize| n.checked_sub(1))
            && let Some(config) = configs.get(at)
        {
            let effort = config.effort.as_deref().filter(|it| it.eq_ignore_ascii_case(name));
            // An effort is a count, so a spreadsheet's comma would not be a decimal one.
            ensure!(
                effort.is_none() || !cell.contains(','),
                "{heading} is `{cell}`; save it without a comma"
            );
            numbers[at] +=
                &format!("{}={} ", effort.unwrap_or(name), cell.trim().replace(',', "."));
        }
    }
    numbers.iter().map(|entries| entries.parse()).collect()
}

fn with_run(mut row: Row, run: &str) -> Result<Row> {
    let mut words = Vec::new();
    for word in run.split_whitespace() {
        match word.split_once('=') {
            Some(("answers", letters)) => row.answers = letters.parse()?,
            Some(("model", name)) => row.model = Fate::parse("model", name)?,
            Some(("certificate", name)) => row.certificate = Fate::parse("certificate", name)?,
            Some(("certified", letters)) => row.certified = letters.parse()?,
            _ => words.push(word),
        }
    }
    let number = |text: &str| text.parse().ok().filter(|n: &f64| n.is_finite() && *n >= 0.0);
    // Dividing by 1000 would add digits at the end.
    let cost = |time, memory| number(&format!("{time}e-3")).zip(number(memory));
    let (status, cost) = match words[..] {
        [status, time, memory] => (Some(status.parse()?), cost(time, memory)),
        [time, memory] => (row.expected, cost(time, memory)),
        _ => (None, None),
    };
    let (Some(status), Some((wall_s, peak_mib))) = (status, cost) else {
        bail!("`{run}` is not a status, milliseconds and MiB");
    };
    Ok(Row { status, wall_s, peak_mib, ..row })
}
