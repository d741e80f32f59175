//! One run, as a line of `runs.csv`.

use super::{
    Status,
    table::{self, Record},
};
use crate::text;
use anyhow::{Context, Result, bail};
use std::{fs, path::Path};

/// The header of `runs.csv`. Later formats only add columns at the end.
pub const COLUMNS: [&str; 10] = [
    "suite",
    "instance",
    "config",
    "status",
    "expected",
    "wall_s",
    "cpu_s",
    "peak_mib",
    "repetition",
    "detail",
];

/// One configuration's run on one instance.
#[derive(Clone, Debug, PartialEq)]
pub struct Row {
    pub suite: String,
    /// The file's path inside its suite.
    pub instance: String,
    pub config: String,
    pub status: Status,
    /// `Sat` or `Unsat`, where the answer is known.
    pub expected: Option<Status>,
    pub wall_s: f64,
    pub cpu_s: f64,
    pub peak_mib: f64,
    /// Counts from 1.
    pub repetition: u32,
    /// Why the run gave no answer, with the solver's own words; else empty.
    pub detail: String,
}

impl Row {
    /// What identifies a run: suite, instance, configuration and repetition.
    pub fn key(&self) -> (&str, &str, &str, u32) {
        (&self.suite, &self.instance, &self.config, self.repetition)
    }

    /// The row as a line of `runs.csv`.
    pub fn to_line(&self) -> Vec<u8> {
        table::line([
            self.suite.as_str(),
            &self.instance,
            &self.config,
            self.status.name(),
            self.expected.map_or("", Status::name),
            &format!("{:.6}", self.wall_s),
            &format!("{:.6}", self.cpu_s),
            &format!("{:.1}", self.peak_mib),
            &self.repetition.to_string(),
            &self.detail,
        ])
    }

    fn from_record(record: &Record) -> Result<Self> {
        let repetition = record.number("repetition")?;
        if repetition < 1.0 || repetition.fract() != 0.0 {
            bail!("repetition is {repetition}, which is no whole number from 1 up");
        }
        Ok(Self {
            suite: record.text("suite").to_owned(),
            instance: record.text("instance").to_owned(),
            config: record.text("config").to_owned(),
            status: record.text("status").parse()?,
            expected: Status::parse_expected(record.text("expected"))?,
            wall_s: record.number("wall_s")?,
            cpu_s: record.number("cpu_s")?,
            peak_mib: record.number("peak_mib")?,
            repetition: repetition as u32,
            detail: record.text("detail").to_owned(),
        })
    }
}

/// Reads the rows of a file with their line numbers, but not a last one that was cut short.
pub fn read(path: &Path) -> Result<Vec<(u64, Row)>> {
    let bytes = fs::read(path).with_context(|| format!("cannot read {}", path.display()))?;
    let numbered = |record: &Record| Ok((record.line, Row::from_record(record)?));
    let parse = |bytes| table::parse(&text::decode(bytes)?, &COLUMNS, numbered);
    let whole = whole_lines(&bytes);
    let rows = match parse(&bytes) {
        rows if whole.len() == bytes.len() => rows,
        // Editors drop the last line break too. Such a row ends in an empty `detail`.
        Ok(rows)
            if rows.last().is_some_and(|(_, row)| row.status != Status::Error)
                && bytes.ends_with(b",") =>
        {
            Ok(rows)
        }
        _ => parse(whole),
    };
    rows.with_context(|| path.display().to_string())
}

/// Everything up to the last line break outside quotes.
fn whole_lines(bytes: &[u8]) -> &[u8] {
    if matches!(bytes, [0xFF, 0xFE, ..] | [0xFE, 0xFF, ..]) {
        return bytes; // UTF-16 comes from a spreadsheet, which saves whole files.
    }
    let (mut quoted, mut end) = (false, 0);
    for (index, &byte) in bytes.iter().enumerate() {
        quoted ^= byte == b'"';
        if matches!(byte, b'\n' | b'\r') && !quoted {
            end = index + 1;
        }
    }
    &bytes[..end]
}
