//! Whether a run is wrong, and what confirms it. Being wrong depends on what it printed, and never
//! on how it ended.

use crate::store::{ConfigInfo, Fate, Row, Status};
use std::collections::HashMap;

/// What bears an answer out, the strongest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Confirmation {
    Expected,
    /// The harness checked a model of the problem, whichever run gave it.
    Model,
    /// The checker accepted a certificate of the answer, whichever run gave it.
    Certificate,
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
    /// The checker rejected its own certificate.
    Checker,
    /// No answer is expected, and this run's certificate shows the other one.
    Certificate(&'a Row),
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
    /// Each answer that a certificate shows, with the first run that has one.
    certified: Vec<(Status, &'a Row)>,
}

impl<'a> Evidence<'a> {
    fn certifier(&self, answer: Status) -> Option<&'a Row> {
        self.certified.iter().find(|it| it.0 == answer).map(|it| it.1)
    }

    /// What a check of a model or of a certificate has shown of `answer`.
    fn proof(&self, answer: Status) -> Option<Confirmation> {
        if answer == Status::Sat && self.sat.is_some_and(|it| it.model == Some(Fate::Valid)) {
            return Some(Confirmation::Model);
        }
        self.certifier(answer).map(|_| Confirmation::Certificate)
    }

    /// A proof outweighs another run's word, but not another proof.
    fn against(&self, answer: Status) -> Option<Against<'a>> {
        let other = answer.opposite();
        if let Some(expected) = self.expected {
            return (expected == other).then_some(Against::Expected);
        }
        if self.proof(answer).is_some() && self.proof(other).is_none() {
            return None;
        }
        let rival = if other == Status::Sat { self.sat } else { self.unsat };
        self.certifier(other).map(Against::Certificate).or(rival.map(Against::Run))
    }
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
            for (check, answer) in row.shown() {
                if checks[check].certifier(answer).is_none() {
                    checks[check].certified.push((answer, row));
                }
            }
            for (check, answer) in row.given() {
                let Evidence { expected, sat, unsat, votes, .. } = &mut checks[check];
                // What a run says around an error may not be about the whole problem.
                if expected.is_none() && row.status != Status::Error && !row.has_invalid_evidence()
                {
                    let vote = (answer, programs.places[&*row.config]);
                    votes.extend((votes.last() != Some(&vote)).then_some(vote));
                }
                match (answer, row.model) {
                    (Status::Unsat, _) => *unsat = unsat.or(Some(row)),
                    (_, Some(Fate::Invalid)) => {}
                    (_, Some(Fate::Valid)) => *sat = Some(row),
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
            Some(Fault { check, answer, against: self.checks[check].against(answer)? })
        });
        let bad_model = Fault { check: 0, answer: Status::Sat, against: Against::Model };
        wrong_answer.or((row.model == Some(Fate::Invalid)).then_some(bad_model)).or_else(|| {
            let (check, answer) = row.given().next().filter(|_| row.is_rejected())?;
            Some(Fault { check, answer, against: Against::Checker })
        })
    }

    /// What confirms the least certain answer of `row`, which has no fault.
    pub fn confirmation(&self, row: &Row) -> Option<Confirmation> {
        let of = |(check, answer): (usize, Status)| {
            let evidence @ Evidence { expected, votes, .. } = &self.checks[check];
            if expected.is_some() {
                return Some(Confirmation::Expected);
            }
            if let Some(proof) = evidence.proof(answer) {
                return Some(proof);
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
