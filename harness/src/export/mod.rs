//! Renders a [`Document`]: one file per format.

mod csv;
mod document;
mod html;
mod latex;
mod markdown;
mod palette;
mod svg;
pub mod terminal;

pub use document::{Axis, Column, Document, Look, Plot, Section, Series, Table};
pub use markdown::Markdown;
pub use svg::Svg;

use anyhow::{Context, Result};
use std::{fs, path::Path};

/// A way to write a report.
pub trait Format {
    /// The path inside the result folder, and the contents, of each file.
    fn files(&self, document: &Document) -> Result<Vec<(String, String)>>;
}

/// Every report is written in all of these.
pub const FORMATS: [&dyn Format; 5] = [&csv::Csv, &Svg, &Markdown, &latex::Latex, &html::Html];

pub fn write(format: &dyn Format, document: &Document, dir: &Path) -> Result<()> {
    format.files(document)?.iter().try_for_each(|(name, contents)| save(&dir.join(name), contents))
}

/// Replaces a file in one step, so that a full disk leaves the old one.
pub fn save(path: &Path, contents: &str) -> Result<()> {
    let draft = path.with_extension("part");
    let saved = fs::create_dir_all(path.parent().unwrap_or(path))
        .and_then(|()| fs::write(&draft, contents))
        .and_then(|()| fs::rename(&draft, path));
    saved.with_context(|| format!("cannot write {}", path.display()))
}

/// Spells out line breaks and other control characters, which no format can show in a cell.
fn printable(text: &str) -> String {
    let unfit = |c: char| c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}');
    text.chars().map(|c| if unfit(c) { c.escape_default().to_string() } else { c.into() }).collect()
}
