//! `report.html`: one page that needs no other file and no network.

use super::{Document, Format, Section, Table, html_runs, svg};
use anyhow::Result;
use minijinja::{Environment, Value, context, value::Serde};

pub struct Html;

impl Format for Html {
    fn files(&self, document: &Document) -> Result<Vec<(String, String)>> {
        let sections = document.sections.iter().filter(|section| !section.is_empty());
        let data = document.runs.map(html_runs::json);
        let page = context! {
            title => &document.title,
            notes => Serde(&document.notes),
            sections => sections.map(section).collect::<Result<Vec<_>>>()?,
            // With no `<` in it, no text can end the script element.
            data => data.map(|json| Value::from_safe_string(json.replace('<', "\\u003c"))),
            style => Value::from_safe_string(include_str!("../../web/report.css").into()),
            script => Value::from_safe_string(include_str!("../../web/report.js").into()),
        };
        // The name's ending turns on escaping.
        let (name, template) = ("report.html", include_str!("../../web/report.html"));
        Ok(vec![(name.into(), Environment::new().render_named_str(name, template, page)?)])
    }
}

fn section(section: &Section) -> Result<Value> {
    let table = |it: &Table| context! { caption => &it.caption, warning => it.warning.clone(), view => Serde(it.view()) };
    let plots = section.plots.iter().map(|plot| {
        Ok(context! { title => &plot.title, svg => Value::from_safe_string(svg::render(plot)?) })
    });
    Ok(context! {
        title => &section.title,
        tables => section.filled_tables().map(table).collect::<Vec<_>>(),
        plots => plots.collect::<Result<Vec<_>>>()?,
    })
}
