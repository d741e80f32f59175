//! Whether a run is wrong. That depends on what it printed, and never on how it ended.

use crate::store::{Model, Row, Status};

/// A wrong answer.
#[derive(Clone, Copy, Debug)]
pub struct Fault<'a> {
    /// Counts from 0.
    pub check: usize,
    pub answer: Status,
    pub against: Against<'a>,
}

#[derive(Clone, Copy, Debug)]
pub enum Against<'a> {
    Expected,
    /// Its own model falsifies the problem.
    Model,
    /// No answer is expected, and this run gave the other one.
    Run(&'a Row),
}

/// What is known of each check of one problem.
pub struct Judge<'a>(Vec<Evidence<'a>>);

#[derive(Clone, Default)]
struct Evidence<'a> {
    expected: Option<Status>,
    /// A run with a valid model, if there is one.
    sat: Option<&'a Row>,
    unsat: Option<&'a Row>,
}

impl<'a> Judge<'a> {
    /// `rows` are all runs on the problem.
    pub fn new(rows: impl Iterator<Item = &'a Row>) -> Self {
        let mut checks = vec![Evidence::default()];
        for row in rows {
            let count = checks.len().max(row.answers.len()).max(row.expected_answers.len());
            checks.resize(count, Evidence::default());
            for (check, evidence) in checks.iter_mut().enumerate() {
                evidence.expected = evidence.expected.or(row.expected_at(check));
            }
            for (check, answer) in row.given() {
                let Evidence { sat, unsat, .. } = &mut checks[check];
                match (answer, row.model) {
                    (Status::Unsat, _) => *unsat = unsat.or(Some(row)),
                    (_, Some(Model::Invalid)) => {}
                    (_, Some(Model::Valid)) => *sat = Some(row),
                    _ => *sat = sat.or(Some(row)),
                }
            }
        }
        Self(checks)
    }

    /// The answer expected of the first check.
    pub fn expected(&self) -> Option<Status> {
        self.0[0].expected
    }

    /// The first thing that is wrong with `row`, one of those that the judge was made from.
    pub fn fault(&self, row: &Row) -> Option<Fault<'a>> {
        let wrong_answer = row.given().find_map(|(check, answer)| {
            let Evidence { expected, sat, unsat } = self.0[check];
            let against = match (expected, answer) {
                (Some(expected), _) => (expected != answer).then_some(Against::Expected),
                (None, Status::Unsat) => sat.map(Against::Run),
                _ if sat.is_some_and(|it| it.model == Some(Model::Valid)) => None,
                _ => unsat.map(Against::Run),
            };
            Some(Fault { check, answer, against: against? })
        });
        let bad_model = Fault { check: 0, answer: Status::Sat, against: Against::Model };
        wrong_answer.or((row.model == Some(Model::Invalid)).then_some(bad_model))
    }
}
