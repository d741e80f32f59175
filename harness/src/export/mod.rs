//! Renders a [`Document`]: one file per format.

mod csv;
mod digits;
mod document;
mod html;
mod html_runs;
mod latex;
mod markdown;
pub mod palette;
mod plot;
mod svg;
pub mod terminal;
mod view;

pub use csv::Listing;
pub use digits::{Estimate, count, figure};
pub use document::{Best, Cells, Column, Document, Runs, Section, Table};
pub use markdown::Markdown;
pub use plot::{Anchor, Axis, Look, Note, Plot, Point, Series, Shape};
pub use svg::Svg;

use crate::store;
use anyhow::{Context, Result};
use std::{fs, path::Path};

/// A way to write a report.
pub trait Format {
    /// The path inside the result folder, and the contents, of each file.
    fn files(&self, document: &Document) -> Result<Vec<(String, String)>>;
}

/// Every report is written in all of these.
pub const FORMATS: [&dyn Format; 5] = [&csv::Csv, &Svg, &Markdown, &latex::Latex, &html::Html];

/// Returns the paths of the files inside `dir`.
pub fn write(format: &dyn Format, document: &Document, dir: &Path) -> Result<Vec<String>> {
    format.files(document)?.into_iter().map(|file| save(dir, file)).collect()
}

fn save(dir: &Path, (name, contents): (String, String)) -> Result<String> {
    let path = dir.join(&name);
    let folder = path.parent().unwrap_or(dir);
    fs::create_dir_all(folder).with_context(|| format!("cannot create {}", folder.display()))?;
    store::replace_file(&path, contents.as_bytes()).map(|()| name)
}
