//! What a report holds, in no format yet. All text in here is plain text.

use super::Plot;
use crate::analysis::grid::Set;
use crate::store::Manifest;
use serde::Serialize;
use std::{path::Path, rc::Rc};

/// A whole report.
#[derive(Default)]
pub struct Document<'a> {
    pub title: String,
    /// Paragraphs below the title.
    pub notes: Vec<String>,
    pub sections: Vec<Section>,
    pub runs: Option<Runs<'a>>,
}

/// The single runs, for formats that can show them.
#[derive(Clone, Copy)]
pub struct Runs<'a> {
    pub manifest: &'a Manifest,
    pub suites: &'a [Set<'a>],
    /// The suites, alone and together.
    pub sets: &'a [&'a Set<'a>],
    /// The way from the report to the result folder.
    pub folder: &'a Path,
}

impl Document<'_> {
    pub fn tables(&self) -> impl Iterator<Item = &Table> {
        self.sections.iter().flat_map(|section| &section.tables)
    }

    pub fn plots(&self) -> impl Iterator<Item = &Plot> {
        self.sections.iter().flat_map(|section| &section.plots)
    }
}

#[derive(Clone, Default)]
pub struct Section {
    pub title: String,
    /// The place among [`Runs::sets`] of the set that it is about, if that is a single one.
    pub set: Option<usize>,
    pub tables: Vec<Table>,
    pub plots: Vec<Plot>,
}

impl Section {
    pub fn of(title: &str, table: Table) -> Self {
        Self { title: title.into(), tables: vec![table], ..Self::default() }
    }

    /// Readers are not shown empty tables.
    pub fn filled_tables(&self) -> impl Iterator<Item = &Table> {
        self.tables.iter().filter(|table| !table.rows.is_empty())
    }

    pub fn is_empty(&self) -> bool {
        self.plots.is_empty() && self.filled_tables().next().is_none()
    }
}

#[derive(Clone, Default)]
pub struct Table {
    /// The stem of its files.
    pub id: String,
    pub caption: String,
    /// What must not be overlooked even where the table stands alone, as that it is a sample.
    pub warning: Option<String>,
    pub columns: Vec<Column>,
    /// Shared among copies, since a list of runs may be long.
    pub rows: Rc<[Vec<String>]>,
    /// A last row, for readers only.
    pub totals: Option<Vec<String>>,
    /// The rows that do not compete for the best value.
    pub unranked: Vec<usize>,
    /// Whether readers are spared the columns that are all zero.
    pub hides_zeros: bool,
}

/// A column is for programs if it has a `key`, and for readers if it has a `heading`.
#[derive(Clone, Default, Serialize)]
pub struct Column {
    pub key: Option<String>,
    pub heading: Option<String>,
    /// A heading that neighbouring columns share.
    pub group: String,
    /// Whether the cells are the harness's own figures, and not anybody's text.
    pub numeric: bool,
    pub best: Option<Best>,
    /// Whether a page that is too narrow may leave it out.
    pub minor: bool,
}

/// Which figure is set in bold.
#[derive(Clone, Copy, PartialEq, Serialize)]
pub enum Best {
    Most,
    Least,
    /// In each row, among the columns that have this.
    LeastInRow,
}

impl Column {
    pub fn text(key: &str, heading: &str) -> Self {
        let given = |name: &str| (!name.is_empty()).then(|| name.to_owned());
        Self { key: given(key), heading: given(heading), ..Self::default() }
    }

    pub fn number(key: &str, heading: &str) -> Self {
        Self { numeric: true, ..Self::text(key, heading) }
    }

    pub fn under(self, group: &str) -> Self {
        Self { group: group.to_owned(), ..self }
    }

    pub fn ranked(self, best: Best) -> Self {
        Self { best: Some(best), ..self }
    }

    /// For readers too only if it has something to tell them.
    pub fn seen_if(self, tells: bool) -> Self {
        if tells { self } else { Self { heading: None, ..self } }
    }

    pub fn minor(self) -> Self {
        Self { minor: true, ..self }
    }
}

/// A row of a table, each cell with its column.
pub type Cells = Vec<(Column, String)>;

impl Table {
    /// A table whose rows bring their columns along, so that the two cannot get out of step.
    pub fn new(id: String, caption: String, rows: Vec<Cells>) -> Self {
        let first = rows.first().into_iter().flatten();
        let columns = first.map(|(column, _)| column.clone()).collect();
        let rows = rows.into_iter().map(|row| row.into_iter().map(|(_, cell)| cell).collect());
        Self { id, caption, columns, rows: rows.collect(), ..Self::default() }
    }

    /// With `name` in the first column for readers, and `figures` in their numeric ones.
    pub fn with_totals(self, name: &str, figures: impl IntoIterator<Item = String>) -> Self {
        let (mut name, mut figures) = (Some(name.to_owned()), figures.into_iter());
        let cell = |column: &Column| match column.heading {
            None => None,
            Some(_) if column.numeric => figures.next(),
            Some(_) => name.take(),
        };
        Self {
            totals: Some(self.columns.iter().map(cell).map(Option::unwrap_or_default).collect()),
            ..self
        }
    }
}
