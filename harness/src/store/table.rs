//! CSV that survives a spreadsheet: no cell becomes a formula, and what it saves reads the same.

use anyhow::{Context, Result, bail};
use std::{borrow::Cow, collections::BTreeMap};

const FORMULA_STARTS: [char; 6] = ['=', '+', '-', '@', '\t', '\r'];

fn looks_like_formula(text: &str) -> bool {
    text.trim_start_matches('\'').starts_with(FORMULA_STARTS)
}

/// Puts an apostrophe before text that a spreadsheet would evaluate. [`Record::text`] removes it.
fn escape(text: &str) -> Cow<'_, str> {
    if looks_like_formula(text) { format!("'{text}").into() } else { text.into() }
}

struct Header {
    /// As they are written, but trimmed.
    names: Vec<String>,
    /// By name in lower case.
    positions: BTreeMap<String, usize>,
    /// Whether blanks follow the separators. Only then are they layout: a name may begin with one.
    padded: bool,
}

impl Header {
    fn new(line: &csv::StringRecord) -> Self {
        let names: Vec<_> = line.iter().map(|name| name.trim().to_owned()).collect();
        let positions = names.iter().enumerate().rev().map(|(at, name)| (name.to_lowercase(), at));
        let padded = line.iter().any(|name| name.starts_with(char::is_whitespace));
        Self { positions: positions.collect(), names, padded }
    }

    fn position(&self, column: &str) -> Option<usize> {
        self.positions.get(column).copied()
    }
}

/// One line of a table.
pub struct Record<'a> {
    /// Where it stands in its file.
    pub line: u64,
    header: &'a Header,
    cells: &'a csv::StringRecord,
}

impl Record<'_> {
    /// The text in `column`; empty if there is no such cell.
    pub fn text(&self, column: &str) -> &str {
        self.header.position(column).map_or("", |index| self.cell(index))
    }

    /// Each column's name and text.
    pub fn cells(&self) -> impl Iterator<Item = (&str, &str)> {
        self.header.names.iter().enumerate().map(|(index, name)| (name.as_str(), self.cell(index)))
    }

    fn cell(&self, index: usize) -> &str {
        let cell = self.cells.get(index).unwrap_or_default();
        let cell = if self.header.padded { cell.trim() } else { cell };
        cell.strip_prefix('\'').filter(|rest| looks_like_formula(rest)).unwrap_or(cell)
    }

    pub fn has_all_cells(&self) -> bool {
        self.cells.len() >= self.header.names.len()
    }

    /// The finite, non-negative number in `column`, written with a decimal point or comma.
    pub fn number(&self, column: &str) -> Result<f64> {
        let cell = self.text(column).trim();
        let number = cell.replace(',', ".").parse::<f64>().ok();
        number
            .filter(|number| number.is_finite() && *number >= 0.0)
            .with_context(|| format!("{column} is `{cell}`, which is no number from 0 up"))
    }
}

/// Converts each line below the header, which must name `columns`, in any order and case.
pub fn parse<T>(
    text: &str,
    columns: &[&str],
    mut convert: impl FnMut(&Record) -> Result<T>,
) -> Result<Vec<T>> {
    for delimiter in *b",;\t|" {
        let reader = csv::ReaderBuilder::new()
            .delimiter(delimiter)
            .has_headers(false)
            .flexible(true)
            .from_reader(text.as_bytes());
        let mut lines = reader.into_records();
        // A title or Excel's `sep=;` may stand above the header.
        let header = (lines.by_ref().take(8).flatten().map(|line| Header::new(&line)))
            .find(|header| columns.iter().all(|column| header.position(column).is_some()));
        let Some(header) = header else { continue };
        let mut items = Vec::new();
        for cells in lines {
            let cells = &cells?;
            if cells.iter().any(|cell| !cell.trim().is_empty()) {
                let line = cells.position().map_or(0, csv::Position::line);
                let item = convert(&Record { line, header: &header, cells });
                items.push(item.with_context(|| format!("line {line}"))?);
            }
        }
        return Ok(items);
    }
    bail!("no header with the columns {}", columns.join(", "))
}

/// The cell for a value that may be missing.
pub fn or_empty(value: Option<impl ToString>) -> String {
    value.map(|value| value.to_string()).unwrap_or_default()
}

/// One line of CSV, with its line break.
pub fn line<'a>(cells: impl IntoIterator<Item = &'a str>) -> Vec<u8> {
    let mut writer = csv::WriterBuilder::new().buffer_capacity(256).from_writer(Vec::new());
    writer
        .write_record(cells.into_iter().map(|cell| escape(cell).into_owned()))
        .expect("in memory");
    writer.into_inner().expect("in memory")
}
