//! Renders a [`Document`]: one file per format.

mod csv;
mod document;
mod html;
mod html_runs;
mod latex;
mod markdown;
mod palette;
mod svg;
pub mod terminal;
mod view;

pub use document::{
    Axis, Best, Cells, Column, Document, Look, Plot, Runs, Section, Series, Table, figure,
};
pub use markdown::Markdown;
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
    let write = |(name, contents): (String, String)| {
        let path = dir.join(&name);
        let folder = path.parent().unwrap_or(dir);
        fs::create_dir_all(folder)
            .with_context(|| format!("cannot create {}", folder.display()))?;
        store::replace_file(&path, contents.as_bytes()).map(|()| name)
    };
    format.files(document)?.into_iter().map(write).collect()
}
