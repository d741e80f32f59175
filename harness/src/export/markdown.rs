//! `summary.md`, in GitHub's Markdown.

use super::{Document, Format, Table, svg, view::Cell};
use crate::text::printable;
use anyhow::Result;

pub struct Markdown;

impl Format for Markdown {
    fn files(&self, document: &Document) -> Result<Vec<(String, String)>> {
        Ok(vec![("summary.md".into(), Self::render(document))])
    }
}

impl Markdown {
    pub fn render(document: &Document) -> String {
        let mut blocks = vec![format!("# {}", escape(&document.title))];
        blocks.extend(document.notes.iter().map(|note| paragraph(note)));
        for section in document.sections.iter().filter(|section| !section.is_empty()) {
            blocks.push(format!("## {}", escape(&section.title)));
            for table in section.filled_tables() {
                blocks.push(paragraph(&table.caption));
                blocks.extend(table.warning.iter().map(|it| format!("**{}**", escape(it.trim()))));
                blocks.push(grid(table));
            }
            let plots = section.plots.iter();
            blocks.extend(plots.map(|it| format!("![{}]({})", escape(&it.title), svg::path(it))));
        }
        blocks.join("\n\n") + "\n"
    }
}

fn grid(table: &Table) -> String {
    let view = table.view();
    let line = |cells: Vec<String>| format!("| {} |", cells.join(" | "));
    let headings = view.columns.iter().map(|column| {
        escape(format!("{} {}", column.group, column.heading.as_deref().unwrap_or_default()).trim())
    });
    let rules = view.columns.iter().map(|it| if it.numeric { "--:" } else { "---" }.to_owned());
    let cell = |it: &Cell| if it.bold { format!("**{}**", it.text) } else { escape(it.text) };
    let rows = view.rows.iter().map(|row| line(row.iter().map(cell).collect()));
    let lines = [line(headings.collect()), line(rules.collect())].into_iter().chain(rows);
    let lines = lines.chain(view.omitted.iter().map(|remark| format!("\n{}", paragraph(remark))));
    lines.collect::<Vec<_>>().join("\n")
}

/// At the start of a line, `-`, `+` and `1.` would begin a list.
fn paragraph(text: &str) -> String {
    let mut text = escape(text.trim());
    let start = text.find(|c: char| !c.is_ascii_digit()).unwrap_or(text.len());
    if text[start..].starts_with(['-', '+', '.', ')']) {
        text.insert(start, '\\');
    }
    text
}

fn escape(text: &str) -> String {
    let special = |c| "\\`*_[]<>|&~#$@".contains(c);
    printable(text)
        .chars()
        .flat_map(|c| special(c).then_some('\\').into_iter().chain([c]))
        .collect()
}
