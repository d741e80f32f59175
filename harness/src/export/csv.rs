//! `tables/*.csv`.

use super::{Document, Format, Table};
use crate::store::table::line;
use anyhow::Result;

pub struct Csv;

impl Format for Csv {
    fn files(&self, document: &Document) -> Result<Vec<(String, String)>> {
        let file = |table: &Table| Ok((format!("tables/{}.csv", table.id), render(table)?));
        document.tables().map(file).collect()
    }
}

/// A warning becomes a last column, so that it stays with any row that is copied out.
fn render(table: &Table) -> Result<String> {
    let keys = table.columns.iter().filter_map(|column| column.key.as_deref());
    let mut bytes = line(keys.chain(table.warning.as_ref().map(|_| "note")));
    for row in table.rows.iter() {
        let cells = row.iter().zip(&table.columns).filter(|(_, column)| column.key.is_some());
        bytes.extend(line(cells.map(|(cell, _)| cell.as_str()).chain(table.warning.as_deref())));
    }
    Ok(String::from_utf8(bytes)?)
}
