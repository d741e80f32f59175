//! What bears out the answers of each configuration.

use super::config_cells;
use crate::analysis::{grid::Set, judge::Confirmation};
use crate::export::{Column, Table};
use crate::store::{ConfigInfo, Manifest};

const KINDS: [(Confirmation, &str, &str); 4] = [
    (Confirmation::Expected, "by_expected", "expected status"),
    (Confirmation::Model, "by_model", "checked model"),
    (Confirmation::Certificate, "by_certificate", "certificate"),
    (Confirmation::Program, "by_program", "another program"),
];

/// The answers of each solver: one for each problem that it solves under some seed.
pub struct Confirmations<'a>(Vec<(&'a ConfigInfo, Vec<Option<Confirmation>>)>);

impl<'a> Confirmations<'a> {
    pub fn of(manifest: &'a Manifest, suites: &[Set]) -> Self {
        let solvers = Vec::from_iter(super::solvers(manifest, suites));
        let mut all = Vec::from_iter(solvers.iter().map(|&config| (config, Vec::new())));
        for suite in suites {
            suite.walk(&solvers, |_, _, outcomes| {
                for ((_, answers), outcome) in all.iter_mut().zip(outcomes) {
                    answers.extend(outcome.filter(|it| it.ever_solved()).map(|it| it.confirmation));
                }
            });
        }
        Self(all)
    }

    /// How many answers nothing confirms, and how many there are.
    pub fn unconfirmed(&self) -> [usize; 2] {
        let answers = self.0.iter().flat_map(|(_, answers)| answers);
        [answers.clone().filter(|it| it.is_none()).count(), answers.count()]
    }

    pub fn table(&self) -> Table {
        let row = |(config, answers): &(&ConfigInfo, Vec<Option<Confirmation>>)| {
            let count = |kind| answers.iter().filter(|&&it| it == kind).count().to_string();
            let mut cells = config_cells(&config.name, config.label());
            cells.push((Column::number("answers", "answers"), answers.len().to_string()));
            cells.extend(KINDS.map(|(kind, key, heading)| {
                (Column::number(key, heading).under("confirmed by"), count(Some(kind)))
            }));
            cells.push((Column::number("unconfirmed", "unconfirmed"), count(None)));
            cells
        };
        let caption = "What confirms the answers on all suites; each counts for the first that does. \
                       An unconfirmed one counts as solved, but nothing would show it to be wrong. \
                       tables/unconfirmed-answers.csv names those.";
        Table::new("confirmations".into(), caption.into(), self.0.iter().map(row).collect())
    }
}
