//! Plain text for standard output.

use super::{Document, Table, view::Cell};
use crate::text::printable;
use anyhow::{Context, Result};
use comfy_table::{CellAlignment, presets};
use std::io::{self, ErrorKind, Write};

const WIDTH: usize = 100;

pub fn render(document: &Document) -> String {
    let mut blocks = vec![heading(&document.title, "=")];
    blocks.extend(document.notes.iter().map(|note| paragraph(note)));
    for section in document.sections.iter().filter(|it| it.filled_tables().next().is_some()) {
        blocks.push(heading(&section.title, "-"));
        for table in section.filled_tables() {
            let warning = table.warning.as_deref().unwrap_or_default();
            blocks.extend([paragraph(&format!("{} {warning}", table.caption)), grid(table)]);
        }
    }
    blocks.join("\n\n") + "\n"
}

/// Prints `text`. A reader that has gone away, as `head` does, is no error.
pub fn print(text: impl AsRef<[u8]>) -> Result<()> {
    match io::stdout().write_all(text.as_ref()) {
        Err(error) if error.kind() == ErrorKind::BrokenPipe => Ok(()),
        result => result.context("cannot write to standard output"),
    }
}

fn heading(title: &str, rule: &str) -> String {
    let title = printable(title);
    format!("{title}\n{}", rule.repeat(title.chars().count()))
}

fn paragraph(text: &str) -> String {
    // A name with a hyphen stays whole.
    let options =
        textwrap::Options::new(WIDTH).word_splitter(textwrap::WordSplitter::NoHyphenation);
    textwrap::fill(printable(text).trim_end(), options)
}

pub fn grid(table: &Table) -> String {
    let view = table.view();
    let mut grid = comfy_table::Table::new();
    grid.load_preset(presets::NOTHING);
    grid.add_row(view.columns.iter().flat_map(|column| column.heading.as_deref().map(printable)));
    let cell = |it: &Cell| printable(it.text) + &" ".repeat(it.padding);
    grid.add_rows(view.rows.iter().map(|row| row.iter().map(cell)));
    for (drawn, column) in grid.column_iter_mut().zip(&view.columns) {
        drawn.set_padding((2, 0));
        if column.numeric {
            drawn.set_cell_alignment(CellAlignment::Right);
        }
    }
    let groups = group_line(&view.groups, &mut grid);
    groups
        + &grid.trim_fmt()
        + &view.omitted.map(|remark| format!("\n  {remark}")).unwrap_or_default()
}

/// Each group's heading over its columns, the last of which widens if it has to.
fn group_line(groups: &[(&str, usize)], grid: &mut comfy_table::Table) -> String {
    let widths = grid.column_max_content_widths();
    let (mut line, mut first) = (String::new(), 0);
    for &(heading, count) in groups {
        let (heading, last) = (printable(heading), first + count - 1);
        let room = widths[first..=last].iter().map(|&it| usize::from(it) + 2).sum::<usize>() - 2;
        let needed = textwrap::core::display_width(&heading);
        if let Some(column) = grid.column_mut(last) {
            column.set_padding((2 + needed.saturating_sub(room).min(1000) as u16, 0));
        }
        let rule = if heading.is_empty() { " " } else { "_" };
        line += &format!("  {heading}{}", rule.repeat(room.saturating_sub(needed)));
        first += count;
    }
    if groups.is_empty() { line } else { line.trim_end().to_owned() + "\n" }
}
