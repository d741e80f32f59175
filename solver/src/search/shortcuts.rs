//! Calls the presolver from within the refinement loop.

use super::Search;
use crate::engine::Verdict;
use crate::lemmas::Point;
use crate::presolve::{self, Schedule};
use crate::statistics::Stage;
use crate::term::{Features, Model, Term};

impl Search {
    /// Looks for a model with the exponents of a counterexample.
    pub(super) fn repair(&mut self, points: &[Point]) -> Option<Verdict> {
        let mut formulas = self.formulas.clone();
        for point in &points[..self.powers.len()] {
            // An exponent that holds a power has no trustworthy value.
            if !self.terms.has(point.power.exponent, Features::EXP) {
                formulas.push(self.terms.eq(point.power.exponent, &point.exponent));
            }
        }
        self.presolve(formulas, presolve::QUICK_ATTEMPT)
            .filter(|verdict| matches!(verdict, Verdict::Sat(_)))
    }

    pub(super) fn dive_again(&mut self, round: u32) -> Option<Verdict> {
        self.presolve(self.formulas.clone(), &presolve::further_attempt(round))
    }

    fn presolve(&mut self, formulas: Vec<Term>, schedule: &Schedule) -> Option<Verdict> {
        let (terms, config, stop) = (&mut self.terms, &self.options.config, &self.options.stop);
        if !config.dive || !presolve::applies(terms, &formulas, config) {
            return None;
        }
        let size = terms.len();
        let verdict = self.statistics.timed(Stage::Presolve, || {
            match presolve::run(terms, formulas, config, stop, schedule) {
                Err(_) => Some(Verdict::Unsat),
                Ok(rest) if rest.formulas.is_empty() => {
                    rest.extend(terms, Model::default()).map(Verdict::Sat)
                }
                Ok(_) => None,
            }
        });
        terms.truncate(size);
        verdict
    }
}
