//! The results that Florian Frohn and Jürgen Giesl give in "Satisfiability Modulo Exponential
//! Integer Arithmetic". A suite is known by the name of its folder in their collection.

use super::scores::Counts;
use crate::store::{ConfigInfo, Status, SuiteInfo, table};
use std::sync::LazyLock;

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

/// The paper's name for what `config` is.
fn counterpart(config: &ConfigInfo) -> Option<String> {
    match (config.preset.as_deref(), &config.disable[..]) {
        (Some(preset @ ("paper" | "legacy")), []) => Some(preset.to_owned()),
        (Some("paper"), [technique]) => Some(format!("no-{technique}")),
        (None, _) if config.name == "z3-axioms" => Some(config.name.clone()),
        _ => None,
    }
}

fn runs(suite: &SuiteInfo, config: &ConfigInfo) -> impl Iterator<Item = &'static Run> {
    let config = counterpart(config);
    RUNS.iter()
        .filter(move |run| suite.path.ends_with(&run.set) && Some(&run.config) == config.as_ref())
}

/// The published outcome of `config` on one problem.
pub fn run(suite: &SuiteInfo, config: &ConfigInfo, instance: &str) -> Option<&'static Run> {
    runs(suite, config).find(|run| run.instance == instance)
}

/// The published counts of `config` on the whole of `suite`.
pub fn counts(suite: &SuiteInfo, config: &ConfigInfo) -> Option<Counts> {
    let name = counterpart(config)?;
    let total = TOTALS.iter().find(|it| suite.path.ends_with(&it.set) && it.config == name);
    total.map(|total| total.counts).or_else(|| {
        let mut counts = Counts::default();
        runs(suite, config).for_each(|run| counts.add(run.status, false));
        (counts.total() > 0).then_some(counts)
    })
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
