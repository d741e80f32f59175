//! Renders a [`Document`]: one file per format.

mod csv;
mod document;
mod html;
mod latex;
mod markdown;
mod palette;
mod svg;
pub mod terminal;

pub use document::{Axis, Cells, Column, Document, Look, Plot, Section, Series, Table, figure};
pub use markdown::Markdown;
pub use svg::Svg;

use crate::{store, text::printable};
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
    for (name, contents) in format.files(document)? {
        let path = dir.join(name);
        let folder = path.parent().unwrap_or(dir);
        fs::create_dir_all(folder)
            .with_context(|| format!("cannot create {}", folder.display()))?;
        store::replace_file(&path, contents.as_bytes())?;
    }
    Ok(())
}
