//! The single runs, as the `Data` of report.js.

use super::Runs;
use crate::analysis::problem::{Outcome, Problem};
use crate::problem::is_packed;
use crate::store::{ConfigInfo, Row, Status, shell_word};
use serde_json::{Value, json};
use std::collections::HashMap;

/// Stands for the instance in a command, so that a command is stored once and not per run.
const FILE: &str = "EXPSMT_INSTANCE";
/// What a browser opens in a few seconds. A million plain runs fit.
const BUDGET: usize = 24 << 20;

/// Statuses and error texts, each stored once and known by its index.
#[derive(Default)]
struct Texts {
    indices: HashMap<String, usize>,
    bytes: usize,
}

impl Texts {
    fn index(&mut self, text: &str) -> usize {
        self.indices.get(text).copied().unwrap_or_else(|| {
            self.bytes += text.len();
            self.indices.insert(text.to_owned(), self.indices.len());
            self.indices.len() - 1
        })
    }

    fn into_list(self) -> Vec<String> {
        let mut texts = Vec::from_iter(self.indices);
        texts.sort_by_key(|&(_, index)| index);
        texts.into_iter().map(|(text, _)| text).collect()
    }
}

pub fn json(Runs { manifest, suites, folder }: Runs) -> String {
    let all =
        suites.iter().enumerate().flat_map(|(at, set)| set.problems().map(move |it| (at, it)));
    let mut all: Vec<_> = all.enumerate().collect();
    // Where not all fit, those that somebody will want to look up come first.
    all.sort_by_cached_key(|(_, (_, problem))| problem.outcomes().iter().map(urgency).min());
    let (mut listed, mut texts, mut bytes) = (Vec::new(), Texts::default(), 0);
    for &(place, (suite, problem)) in &all {
        let entry = entry(suite, problem, &manifest.configs, &mut texts).to_string();
        bytes += entry.len();
        listed.push((place, entry));
        if bytes + texts.bytes > BUDGET {
            break;
        }
    }
    listed.sort();
    let suites = suites.iter().map(|set| {
        json!({ "label": set.label, "folder": shell_word(&set.suites[0].path.join("").to_string_lossy()) })
    });
    let configs = manifest.configs.iter().map(|config| {
        let crate::store::SuiteInfo { timeout_s, memory_mib, .. } = manifest.suites[0];
        let values = crate::store::RunValues { seed: None, timeout_s, memory_mib };
        let commands =
            [false, true].map(|is_packed| config.shell_command(FILE, is_packed, &values));
        json!({ "label": config.label(), "commands": commands, "floor": config.floor })
    });
    let head = json!({
        "placeholder": FILE,
        "folder": folder.to_string_lossy(),
        "omitted": all.len() - listed.len(),
        "suites": Vec::from_iter(suites),
        "configs": Vec::from_iter(configs),
        "texts": texts.into_list(),
    });
    let problems = Vec::from_iter(listed.into_iter().map(|(_, entry)| entry)).join(",");
    format!("{{\"problems\":[{problems}],{}", &head.to_string()[1..])
}

fn urgency(outcome: &Outcome) -> u8 {
    match outcome.runs.iter().any(|run| run.status == Status::Error) {
        _ if outcome.is_wrong() => 0,
        true => 1,
        false => 2 + u8::from(outcome.solved()),
    }
}

/// Arrays, since there may be a million cells.
fn entry(suite: usize, problem: &Problem, configs: &[ConfigInfo], texts: &mut Texts) -> Value {
    let cells = configs.iter().map(|config| Some(cell(problem.outcome(config)?, texts)));
    let (cells, expected) = (Vec::from_iter(cells), problem.expected.map_or("", Status::name));
    json!([suite, problem.name, expected, u8::from(is_packed(problem.name)), cells])
}

fn cell(outcome: &Outcome, texts: &mut Texts) -> Value {
    let status = match outcome.is_wrong() {
        true => texts.index(&format!("wrong {}", outcome.status)),
        false => texts.index(outcome.status.name()),
    };
    let mut cell = vec![json!(status), short(outcome.wall_s), short(outcome.peak_mib)];
    let mut runs = outcome.runs.to_vec();
    runs.sort_by_key(|run| run.repetition);
    if !matches!(runs[..], [only] if only.detail.is_empty() && only.output.is_empty()) {
        let run = |run: &Row| {
            let (status, detail) = (texts.index(run.status.name()), texts.index(&run.detail));
            json!([status, short(run.wall_s), detail, run.output])
        };
        cell.push(runs.into_iter().map(run).collect());
    }
    cell.into()
}

/// JSON would write 32 as `32.0`.
fn short(number: f64) -> Value {
    if number.fract() == 0.0 { json!(number as u64) } else { json!(number) }
}
