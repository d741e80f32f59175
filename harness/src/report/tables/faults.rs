//! The lists of single runs that must not go unnoticed.

use crate::analysis::{grid::Set, judge::Against, problem::Outcome};
use crate::export::{Column, Table};
use crate::store::{Model, Status};
use std::collections::BTreeMap;

/// A row for each outcome that `cells` has something to say of.
fn list<const N: usize>(
    suites: &[Set],
    id: &str,
    caption: &str,
    headings: [&str; N],
    cells: impl Fn(&Outcome) -> Option<[String; N]>,
) -> Table {
    let rows = suites.iter().flat_map(Set::cells).filter_map(|(problem, config, outcome)| {
        let cells = cells(outcome)?;
        let place = [&problem.suite.name, problem.name, &config.name].map(String::from);
        Some(place.into_iter().chain(cells).collect())
    });
    let headings = ["suite", "instance", "config"].into_iter().chain(headings);
    let columns = headings.map(|name| Column::text(name, name)).collect();
    Table {
        id: id.into(),
        caption: caption.into(),
        columns,
        rows: rows.collect(),
        ..Table::default()
    }
}

pub fn wrong_answers(suites: &[Set]) -> Table {
    let caption = "These answers contradict the expected one, another run or their own model. \
                   None counts as solved.";
    list(suites, "wrong-answers", caption, ["answer", "contradicts"], |outcome| {
        let (fault, run) = (outcome.fault.as_deref()?, outcome.typical);
        let other = if fault.answer == Status::Sat { Status::Unsat } else { Status::Sat };
        let seed = run.seed.map(|seed| format!(" under seed {seed}")).unwrap_or_default();
        let mut against = match fault.against {
            Against::Expected => format!("expected {other}"),
            Against::Run(witness) => format!("{other} from {}", witness.config),
            Against::Model => return Some([format!("{}{seed}", fault.answer), "its model".into()]),
        };
        if !run.expected_answers.is_empty() {
            against += &format!(" at check {}", fault.check + 1);
        }
        let ending = (!run.status.is_answer()).then(|| format!(", then {}", run.status));
        Some([format!("{}{seed}{}", fault.answer, ending.unwrap_or_default()), against])
    })
}

pub fn unsteady(suites: &[Set]) -> Table {
    let caption = "The repetitions of these did not all end alike. The median one counts.";
    list(suites, "unsteady-runs", caption, ["repetitions"], |outcome| {
        let mut counts = BTreeMap::new();
        for run in Some(outcome.runs()).filter(|_| outcome.is_unsteady())? {
            *counts.entry(run.status).or_insert(0) += 1;
        }
        Some([Vec::from_iter(counts.iter().map(|(status, n)| format!("{n} {status}"))).join(", ")])
    })
}

pub fn unchecked_models(suites: &[Set]) -> Table {
    let caption = "These models could not be judged. Their answers count.";
    list(suites, "unchecked-models", caption, ["reason"], |outcome| {
        let run = outcome.runs().iter().find(|run| run.model == Some(Model::Unchecked))?;
        Some([run.detail.to_string()])
    })
}
