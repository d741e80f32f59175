//! `report.html`: one page that needs no other file and no network.

use super::{Document, Format, Plot, Section, Table, html_runs, svg, view::Cell};
use anyhow::Result;
use minijinja::{Environment, Value, context, value::Serde};

pub struct Html;

impl Format for Html {
    fn files(&self, document: &Document) -> Result<Vec<(String, String)>> {
        let data = document.runs.map(html_runs::json);
        let page = context! {
            title => &document.title,
            notes => Serde(&document.notes),
            tabs => tabs(document),
            data => data.map(Value::from_safe_string),
            style => Value::from_safe_string(include_str!("../../web/report.css").into()),
            tab_script => Value::from_safe_string(include_str!("../../web/tabs.js").into()),
            script => Value::from_safe_string(include_str!("../../web/report.js").into()),
        };
        // The name's ending turns on escaping.
        let (name, template) = ("report.html", include_str!("../../web/report.html"));
        Ok(vec![(name.into(), Environment::new().render_named_str(name, template, page)?)])
    }
}

/// The page shows one at a time. All sections about one set share theirs.
fn tabs(document: &Document) -> Vec<Value> {
    let mut tabs: Vec<Vec<&Section>> = Vec::new();
    for section in document.sections.iter().filter(|section| !section.is_empty()) {
        match tabs.iter_mut().find(|tab| section.set.is_some() && tab[0].set == section.set) {
            Some(tab) => tab.push(section),
            None => tabs.push(vec![section]),
        }
    }
    let tab = |sections: Vec<&Section>| {
        let (set, title) = (sections[0].set, &sections[sections.len() - 1].title);
        context! { title, set, sections => Vec::from_iter(sections.iter().copied().map(section)) }
    };
    tabs.into_iter().map(tab).collect()
}

fn section(section: &Section) -> Value {
    let plot = |it: &Plot| context! { title => &it.title, svg => Value::from_safe_string(svg::render(it)) };
    context! {
        title => &section.title,
        tables => Vec::from_iter(section.filled_tables().map(table)),
        plots => Vec::from_iter(section.plots.iter().map(plot)),
    }
}

/// What follows the whole number of a figure takes the room of its column's longest such tail, so
/// that the points align.
fn table(table: &Table) -> Value {
    let view = table.view();
    let tail = |at: usize, cell: &Cell| {
        let is_aligned = view.columns[at].numeric && cell.is_aligned_on_point();
        is_aligned.then(|| cell.fraction().to_owned())
    };
    let longest =
        |at| view.rows.iter().filter_map(|row| tail(at, &row[at])).max_by_key(String::len);
    let longest: Vec<_> = (0..view.columns.len()).map(longest).collect();
    let cell = |(at, cell): (usize, &Cell)| {
        let tail = tail(at, cell);
        let head = &cell.text[..cell.text.len() - tail.as_ref().map_or(0, String::len)];
        context! { head, tail, bold => cell.bold, room => longest[at].clone() }
    };
    let rows = view.rows.iter().map(|row| Vec::from_iter(row.iter().enumerate().map(cell)));
    context! {
        caption => &table.caption,
        warning => table.warning.clone(),
        rows => Vec::from_iter(rows),
        view => Serde(&view),
    }
}
