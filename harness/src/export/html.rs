//! `report.html`: one page that needs no other file and no network.

use super::{Document, Format, Section, Table, svg};
use crate::analysis::grid::{Outcome, Problem, Set, label};
use crate::store::{ConfigInfo, Manifest, shell_word};
use anyhow::Result;
use minijinja::{Environment, Value, context, value::Serde};
use serde_json::json;

/// Stands for the instance in a command, so that a command is stored once and not per run.
const FILE: &str = "EXPSMT_INSTANCE";

pub struct Html;

impl Format for Html {
    fn files(&self, document: &Document) -> Result<Vec<(String, String)>> {
        let sections = document.sections.iter().filter(|section| !section.is_empty());
        let data = document.runs.map(|(manifest, suites)| runs(manifest, suites).to_string());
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

/// The `Data` of report.js.
fn runs(manifest: &Manifest, suites: &[Set]) -> serde_json::Value {
    let commands: Vec<_> = manifest.configs.iter().map(|it| it.shell_command(FILE)).collect();
    let problem = |suite: usize, problem: &Problem| {
        let path = problem.suite.path.join(problem.name);
        let path = path.to_string_lossy();
        let file = shell_word(&path);
        let cell = |(config, usual): (&ConfigInfo, &String)| {
            let outcome = problem.outcome(config)?;
            let command = config.shell_command(&path);
            Some(cell(outcome, (command != usual.replace(FILE, &file)).then_some(command)))
        };
        let cells: Vec<_> = manifest.configs.iter().zip(&commands).map(cell).collect();
        json!({
            "suite": suite, "name": problem.name, "file": file,
            "expected": problem.expected, "cells": cells,
        })
    };
    let problems = suites
        .iter()
        .enumerate()
        .flat_map(|(index, set)| set.problems.iter().map(move |it| problem(index, it)));
    let configs = manifest.configs.iter().zip(&commands).map(|(config, command)| {
        json!({ "label": label(config), "command": command, "floor": config.floor })
    });
    json!({
        "placeholder": FILE,
        "suites": suites.iter().map(|set| &set.label).collect::<Vec<_>>(),
        "configs": configs.collect::<Vec<_>>(),
        "problems": problems.collect::<Vec<_>>(),
    })
}

/// An array, since there may be 100,000 of them.
fn cell(outcome: &Outcome, command: Option<String>) -> serde_json::Value {
    let status = if outcome.wrong {
        format!("wrong {}", outcome.status)
    } else {
        outcome.status.to_string()
    };
    let details = outcome.runs.iter().map(|run| match outcome.runs.len() {
        1 => run.detail.clone(),
        _ => format!("Run {}: {} in {} s. {}", run.repetition, run.status, run.wall_s, run.detail),
    });
    match (details.collect::<Vec<_>>().join("\n"), command) {
        (detail, None) if detail.is_empty() => json!([status, outcome.wall_s, outcome.peak_mib]),
        (detail, command) => json!([status, outcome.wall_s, outcome.peak_mib, detail, command]),
    }
}
