//! `tables/*.csv`.

use super::{Document, Format, Table};
use crate::store::table::line;
use anyhow::Result;
use std::path::Path;

pub struct Csv;

impl Format for Csv {
    fn files(&self, document: &Document) -> Result<Vec<(String, String)>> {
        document.tables().map(|table| listing(table).file()).collect()
    }
}

fn listing(table: &Table) -> Listing {
    let keys = Vec::from_iter(table.columns.iter().filter_map(|column| column.key.as_deref()));
    let mut listing = Listing::new(&table.id, &keys, table.warning.as_deref());
    for row in table.rows.iter() {
        let cells = row.iter().zip(&table.columns).filter(|(_, column)| column.key.is_some());
        listing.push(cells.map(|(cell, _)| cell.as_str()));
    }
    listing
}

/// A CSV file that grows row by row. A warning becomes a last column, so that it stays with any row
/// that is copied out.
pub struct Listing {
    path: String,
    warning: Option<String>,
    bytes: Vec<u8>,
}

impl Listing {
    pub fn new(id: &str, keys: &[&str], warning: Option<&str>) -> Self {
        let bytes = line(keys.iter().copied().chain(warning.map(|_| "note")));
        Self { path: format!("tables/{id}.csv"), warning: warning.map(String::from), bytes }
    }

    pub fn push<'a>(&mut self, cells: impl IntoIterator<Item = &'a str>) {
        let mut cells: Vec<&str> = cells.into_iter().collect();
        cells.extend(self.warning.as_deref());
        self.bytes.extend(line(cells));
    }

    fn file(self) -> Result<(String, String)> {
        Ok((self.path, String::from_utf8(self.bytes)?))
    }

    /// Returns its path inside `dir`.
    pub fn write(self, dir: &Path) -> Result<String> {
        super::save(dir, self.file()?)
    }
}
