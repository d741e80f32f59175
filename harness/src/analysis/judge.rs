//! Whether a run is wrong, and what confirms it. Being wrong depends on what it printed, and never
//! on how it ended.

use crate::store::{ConfigInfo, Model, Row, Status};
use std::collections::HashMap;

/// What bears an answer out, the strongest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Confirmation {
    Expected,
    /// The harness checked a model of the problem, whichever run gave it.
    Model,
    /// Another program gave the same answer.
    Program,
}

/// Which configurations run different programs.
pub struct Programs<'a> {
    places: HashMap<&'a str, usize>,
    differ: Vec<Vec<bool>>,
}

impl<'a> Programs<'a> {
    pub fn of(configs: &'a [ConfigInfo]) -> Self {
        let differs = |a: &ConfigInfo| configs.iter().map(|b| !a.is_same_program(b)).collect();
        Self {
            places: configs.iter().enumerate().map(|(at, it)| (it.name.as_str(), at)).collect(),
            differ: configs.iter().map(differs).collect(),
        }
    }
}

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
pub struct Judge<'p, 'a> {
    checks: Vec<Evidence<'a>>,
    programs: &'p Programs<'p>,
}

#[derive(Clone, Default)]
struct Evidence<'a> {
    expected: Option<Status>,
    /// A run with a valid model, if there is one.
    sat: Option<&'a Row>,
    unsat: Option<&'a Row>,
    /// Each answer with the place of a configuration that gave it, unless one is expected.
    votes: Vec<(Status, usize)>,
}

impl<'p, 'a> Judge<'p, 'a> {
    /// `rows` are all runs on the problem.
    pub fn new(rows: impl Iterator<Item = &'a Row>, programs: &'p Programs) -> Self {
        let mut checks = vec![Evidence::default()];
        for row in rows {
            let count = checks.len().max(row.answers.len()).max(row.expected_answers.len());
            checks.resize(count, Evidence::default());
            for (check, evidence) in checks.iter_mut().enumerate() {
                evidence.expected = evidence.expected.or(row.expected_at(check));
            }
            for (check, answer) in row.given() {
                let Evidence { expected, sat, unsat, votes } = &mut checks[check];
                // What a run says around an error may not be about the whole problem.
                if expected.is_none()
                    && row.status != Status::Error
                    && row.model != Some(Model::Invalid)
                {
                    let vote = (answer, programs.places[&*row.config]);
                    votes.extend((votes.last() != Some(&vote)).then_some(vote));
                }
                match (answer, row.model) {
                    (Status::Unsat, _) => *unsat = unsat.or(Some(row)),
                    (_, Some(Model::Invalid)) => {}
                    (_, Some(Model::Valid)) => *sat = Some(row),
                    _ => *sat = sat.or(Some(row)),
                }
            }
        }
        Self { checks, programs }
    }

    /// The answer expected of the first check.
    pub fn expected(&self) -> Option<Status> {
        self.checks[0].expected
    }

    /// The first thing that is wrong with `row`, one of those that the judge was made from.
    pub fn fault(&self, row: &Row) -> Option<Fault<'a>> {
        let wrong_answer = row.given().find_map(|(check, answer)| {
            let Evidence { expected, sat, unsat, .. } = self.checks[check];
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

    /// What confirms the least certain answer of `row`, which has no fault.
    pub fn confirmation(&self, row: &Row) -> Option<Confirmation> {
        let of = |(check, answer): (usize, Status)| {
            let Evidence { expected, sat, votes, .. } = &self.checks[check];
            if expected.is_some() {
                return Some(Confirmation::Expected);
            }
            if answer == Status::Sat && sat.is_some_and(|it| it.model == Some(Model::Valid)) {
                return Some(Confirmation::Model);
            }
            let differs = &self.programs.differ[self.programs.places[&*row.config]];
            votes
                .iter()
                .any(|vote| vote.0 == answer && differs[vote.1])
                .then_some(Confirmation::Program)
        };
        row.given().map(of).reduce(|a, b| Some(a?.max(b?)))?
    }
}
