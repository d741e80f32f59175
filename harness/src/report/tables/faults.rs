//! The lists of single runs that must not go unnoticed.

use crate::analysis::{grid::Set, judge::Against, problem::Outcome};
use crate::export::{Column, Table};
use crate::store::Fate;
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
    let caption = "These answers contradict the expected one, another run or their own evidence. \
                   None counts as solved.";
    list(suites, "wrong-answers", caption, ["answer", "contradicts"], |outcome| {
        let (fault, run) = (outcome.fault.as_deref()?, outcome.typical);
        let other = fault.answer.opposite();
        let seed = run.seed.map(|seed| format!(" under seed {seed}")).unwrap_or_default();
        let own = |evidence: &str| Some([format!("{}{seed}", fault.answer), evidence.into()]);
        let mut against = match fault.against {
            Against::Expected => format!("expected {other}"),
            Against::Run(witness) => format!("{other} from {}", witness.config),
            Against::Certificate(witness) => format!("certified {other} from {}", witness.config),
            Against::Model => return own("its model"),
            Against::Checker => return own("its certificate, which was rejected"),
        };
        if !run.expected_answers.is_empty() {
            against += &format!(" at check {}", fault.check + 1);
        }
        let ending = (!run.status.is_answer()).then(|| format!(", then {}", run.status));
        Some([format!("{}{seed}{}", fault.answer, ending.unwrap_or_default()), against])
    })
}

pub fn rejected_certificates(suites: &[Set]) -> Table {
    let caption = "The checker rejected these certificates. Either the answer is wrong or its \
                   evidence is, so the run counts as wrong.";
    list(suites, "rejected-certificates", caption, ["reason"], |outcome| {
        Some([outcome.rejected()?.detail.to_string()])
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
        let run = outcome.runs().iter().find(|run| run.model == Some(Fate::Unchecked))?;
        Some([run.detail.to_string()])
    })
}
