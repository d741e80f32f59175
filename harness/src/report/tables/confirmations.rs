//! What bears out the answers of each configuration.

use super::config_cells;
use crate::analysis::{grid::Set, judge::Confirmation, problem::Outcome};
use crate::export::{Column, Table};
use crate::store::{ConfigInfo, Fate, Manifest};

const KINDS: [(Confirmation, &str, &str); 4] = [
    (Confirmation::Expected, "by_expected", "expected status"),
    (Confirmation::Model, "by_model", "checked model"),
    (Confirmation::Certificate, "by_certificate", "certificate"),
    (Confirmation::Program, "by_program", "another program"),
];

/// The answers of each solver: one for each problem that it solves under some seed.
pub struct Confirmations<'a>(Vec<(&'a ConfigInfo, Vec<Answer>)>);

struct Answer {
    confirmation: Option<Confirmation>,
    /// The checker accepted the certificate of one of its own runs.
    is_certified: bool,
}

impl Answer {
    fn of(outcome: &Outcome) -> Self {
        let is_certified = outcome.runs().iter().any(|run| run.certificate == Some(Fate::Valid));
        Self { confirmation: outcome.confirmation, is_certified }
    }
}

impl<'a> Confirmations<'a> {
    pub fn of(manifest: &'a Manifest, suites: &[Set]) -> Self {
        let solvers = Vec::from_iter(super::solvers(manifest, suites));
        let mut all = Vec::from_iter(solvers.iter().map(|&config| (config, Vec::new())));
        for suite in suites {
            suite.walk(&solvers, |_, _, outcomes| {
                for ((_, answers), outcome) in all.iter_mut().zip(outcomes) {
                    answers.extend(outcome.filter(|it| it.ever_solved()).map(Answer::of));
                }
            });
        }
        Self(all)
    }

    /// How many answers nothing confirms, and how many there are.
    pub fn unconfirmed(&self) -> [usize; 2] {
        let answers = self.0.iter().flat_map(|(_, answers)| answers);
        [answers.clone().filter(|it| it.confirmation.is_none()).count(), answers.count()]
    }

    pub fn table(&self) -> Table {
        let certifies = self.0.iter().any(|(config, _)| config.certify);
        let row = |(config, answers): &(&ConfigInfo, Vec<Answer>)| {
            let count =
                |kind| answers.iter().filter(|it| it.confirmation == kind).count().to_string();
            let mut cells = config_cells(&config.name, config.label());
            cells.push((Column::number("answers", "answers"), answers.len().to_string()));
            cells.extend(KINDS.map(|(kind, key, heading)| {
                (Column::number(key, heading).under("confirmed by"), count(Some(kind)))
            }));
            cells.push((Column::number("unconfirmed", "unconfirmed"), count(None)));
            if certifies {
                let certified = answers.iter().filter(|it| it.is_certified).count();
                let cell = if config.certify { certified.to_string() } else { String::new() };
                cells.push((Column::number("certified", "certified"), cell));
            }
            cells
        };
        let caption = "What confirms the answers on all suites; each counts for the first that does. \
                       An unconfirmed one counts as solved, but nothing would show it to be wrong. \
                       tables/unconfirmed-answers.csv names those.";
        let legend =
            " Certified are those with a valid certificate of their own, whatever confirms them.";
        let caption = caption.to_owned() + if certifies { legend } else { "" };
        Table::new("confirmations".into(), caption, self.0.iter().map(row).collect())
    }
}
