//! The single runs, as the `Data` of report.js.

use super::Runs;
use crate::analysis::grid::Set;
use crate::analysis::problem::{Outcome, Problem};
use crate::problem::is_packed;
use crate::store::{ConfigInfo, Row, RunValues, Status, shell_word};
use serde_json::{Value, json};
use std::collections::HashMap;

/// These stand in a command, so that it is stored once and not per run.
const FILE: &str = "EXPSMT_INSTANCE";
const SEED: &str = "EXPSMT_SEED";
/// What a browser opens in a few seconds. A million plain runs fit.
const BUDGET: usize = 24 << 20;

/// Statuses, commands and error texts, each stored once and known by its index.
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

/// Fit to stand in a script element.
pub fn json(Runs { manifest, suites, sets, folder }: Runs) -> String {
    let all =
        suites.iter().enumerate().flat_map(|(at, set)| set.problems().map(move |it| (at, it)));
    let mut all: Vec<_> = all.enumerate().collect();
    // Where not all fit, those that somebody will want to look up come first.
    all.sort_by_cached_key(|(_, (_, problem))| problem.outcomes().iter().map(urgency).min());
    let (mut listed, mut texts, mut bytes) = (Vec::new(), Texts::default(), 0);
    for &(place, (suite, problem)) in &all {
        let entry = entry(suite, problem, &manifest.configs, &mut texts).to_string();
        bytes += entry.len();
        listed.push((place, entry.into_boxed_str()));
        if bytes + texts.bytes > BUDGET {
            break;
        }
    }
    listed.sort();
    let sets = sets.iter().map(|set| {
        let places = (0..suites.len()).filter(|&at| set.covers(&suites[at]));
        json!({ "label": set.label, "suites": Vec::from_iter(places) })
    });
    let sets = Vec::from_iter(sets);
    let suites = Vec::from_iter(suites.iter().map(|set| suite(set, &manifest.configs, &mut texts)));
    let configs =
        manifest.configs.iter().map(|it| json!({ "label": it.label(), "floor": it.floor }));
    let head = json!({
        "placeholders": { "file": FILE, "seed": SEED },
        "folder": folder.to_string_lossy(),
        "omitted": all.len() - listed.len(),
        "suites": suites,
        "sets": sets,
        "configs": Vec::from_iter(configs),
        "texts": texts.into_list(),
    });
    // With no `<` in it, no text can end the script element.
    let escaped = |json: &str| json.replace('<', "\\u003c");
    let mut json = String::from("{\"problems\":[");
    for (index, (_, entry)) in listed.into_iter().enumerate() {
        json.extend((index > 0).then_some(','));
        json += &escaped(&entry);
    }
    json + "]," + &escaped(&head.to_string()[1..])
}

fn suite(set: &Set, configs: &[ConfigInfo], texts: &mut Texts) -> Value {
    let suite = set.suites[0];
    let seed = (!suite.seeds.is_empty()).then_some(SEED);
    let values = RunValues { seed, timeout_s: suite.timeout_s, memory_mib: suite.memory_mib };
    let commands = configs.iter().map(|config| {
        [false, true].map(|is_packed| texts.index(&config.shell_command(FILE, is_packed, &values)))
    });
    let folder = shell_word(&suite.path.join("").to_string_lossy());
    json!({ "label": set.label, "folder": folder, "commands": Vec::from_iter(commands) })
}

fn urgency(outcome: &Outcome) -> u8 {
    match outcome.has_error {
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
    let mut runs = outcome.runs().to_vec();
    runs.sort_by_key(|run| (run.seed, run.repetition));
    if !matches!(runs[..], [only] if only.detail.is_empty() && only.output.is_empty() && only.seed.is_none())
    {
        let run = |run: &Row| {
            let (status, detail) = (texts.index(run.status.name()), texts.index(&run.detail));
            let facts = [json!(status), short(run.wall_s), json!(detail), json!(run.output)];
            Value::from_iter(facts.into_iter().chain(run.seed.map(Value::from)))
        };
        cell.push(runs.into_iter().map(run).collect());
        cell.extend(outcome.typical.seed.map(Value::from));
    }
    cell.into()
}

/// JSON would write 32 as `32.0`.
fn short(number: f64) -> Value {
    if number.fract() == 0.0 { json!(number as u64) } else { json!(number) }
}
