//! The results that Florian Frohn and Jürgen Giesl give in "Satisfiability Modulo Exponential
//! Integer Arithmetic". A suite is known by the name of its folder in their collection.

use super::{grid::Set, scores::Counts};
use crate::store::{ConfigInfo, Status, SuiteInfo, table};
use std::{collections::HashSet, sync::LazyLock};

struct Total {
    set: String,
    config: String,
    counts: Counts,
}

/// One cell of the paper's table of single problems.
pub struct Run {
    set: String,
    instance: String,
    config: String,
    pub status: Status,
    /// Not given for a timeout.
    pub wall_s: Option<f64>,
}

static TOTALS: LazyLock<Vec<Total>> = LazyLock::new(|| {
    let total = |record: &table::Record| {
        let [sat, unsat, unknown] = ["sat", "unsat", "unknown"].map(|c| record.text(c).parse());
        let counts = Counts { sat: sat?, unsat: unsat?, unknown: unknown?, ..Counts::default() };
        Ok(Total { set: record.text("set").into(), config: record.text("config").into(), counts })
    };
    table::parse(include_str!("../../data/published-counts.csv"), &["set", "config"], total)
        .expect("the embedded table is well-formed")
});

static RUNS: LazyLock<Vec<Run>> = LazyLock::new(|| {
    let run = |record: &table::Record| {
        let [set, instance, config] = ["set", "instance", "config"].map(|c| record.text(c).into());
        let (status, wall_s) = (record.text("status").parse()?, record.number("wall_s").ok());
        Ok(Run { set, instance, config, status, wall_s })
    };
    table::parse(include_str!("../../data/published-runs.csv"), &["set", "config"], run)
        .expect("the embedded table is well-formed")
});

/// Whether `config` is the paper's own program.
pub fn is_original(config: &ConfigInfo) -> bool {
    config.preset.is_none()
        && (config.program().starts_with("swine-z3") || config.name == "swine-z3")
}

/// The row of the paper's study that `config` is, or repeats with our solver.
pub fn row(config: &ConfigInfo) -> Option<String> {
    let flags = config.command.iter().filter_map(|word| word.strip_prefix("--no-"));
    let (preset, mut disabled): (_, Vec<_>) = match is_original(config) {
        true => (Some("paper"), flags.filter(|&flag| flag != "version").collect()),
        false => (config.preset.as_deref(), config.disable.iter().map(String::as_str).collect()),
    };
    disabled.sort_unstable();
    match (preset, &disabled[..]) {
        (Some("paper"), []) => Some("paper".to_owned()),
        (Some("legacy"), []) | (Some("paper"), ["induction", "phasing", "prime"]) => {
            Some("legacy".to_owned())
        }
        (Some("paper"), [technique]) => Some(format!("no-{technique}")),
        (None, _) if config.name == "z3-axioms" => Some(config.name.clone()),
        _ => None,
    }
}

/// The row whose figures stand beside `config`. They are the original's, where that ran too.
pub fn row_beside(config: &ConfigInfo, set: &Set) -> Option<String> {
    let own = row(config)?;
    let has_claim = |it: &&ConfigInfo| is_original(it) && row(it).as_ref() == Some(&own);
    (is_original(config) || !set.configs.iter().any(has_claim)).then_some(own)
}

fn runs(suite: &SuiteInfo, row: &str) -> impl Iterator<Item = &'static Run> {
    RUNS.iter().filter(move |run| suite.path.ends_with(&run.set) && run.config == row)
}

/// The published outcome of `row` on one problem.
pub fn run(suite: &SuiteInfo, row: &str, instance: &str) -> Option<&'static Run> {
    runs(suite, row).find(|run| run.instance == instance)
}

/// The published counts of `row` on the whole of each suite of `set`, together.
pub fn counts(set: &Set, row: &str) -> Option<Counts> {
    let (mut sum, mut seen) = (Counts::default(), HashSet::new());
    for suite in set.suites.iter().filter(|suite| seen.insert(&suite.path)) {
        let total = TOTALS.iter().find(|it| suite.path.ends_with(&it.set) && it.config == row);
        let mut counts = total.map(|total| total.counts).unwrap_or_default();
        runs(suite, row).for_each(|run| counts.add(run.status, false));
        if counts.total() == 0 {
            return None;
        }
        sum.sat += counts.sat;
        sum.unsat += counts.unsat;
        sum.unknown += counts.unknown;
    }
    Some(sum)
}

/// The time limit that the paper used on `suite`, if it is one of the paper's.
pub fn timeout_s(suite: &SuiteInfo) -> f64 {
    if suite.path.ends_with("PURRS") { 300.0 } else { 10.0 }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_data_adds_up_to_the_totals_in_the_papers_text() {
        let mut sizes: Vec<_> = TOTALS.iter().map(|total| total.counts.total()).collect();
        sizes.dedup();
        assert_eq!((TOTALS.len(), sizes), (40, vec![669, 158, 3146, 654]));
        let solved = |config| {
            RUNS.iter().filter(|run| run.config == config && run.status.is_answer()).count()
        };
        assert_eq!(["paper", "z3-axioms", "no-induction"].map(solved), [34, 28, 3]);
    }
}
