//! The presolver's turns beside the refinement loop.

use crate::check::{Options, Verdict};
use crate::presolve::{self, Schedule};
use crate::search::Search;
use crate::term::{Features, Model, Term, Terms};

/// The presolver gets another turn after this many Z3 calls, twice as many, and so on.
const CALLS_BEFORE_DIVE: u64 = 64;

pub struct Dives<'a> {
    options: &'a Options,
    calls: u64,
    done: u32,
}

impl<'a> Dives<'a> {
    pub fn new(options: &'a Options) -> Self {
        Self { options, calls: 0, done: 0 }
    }

    /// Looks for a model with the exponents of the last counterexample.
    pub fn repair(&self, terms: &mut Terms, search: &Search) -> Option<Model> {
        if search.counterexample.is_empty() || !self.applies(terms, search) {
            return None;
        }
        let mut formulas = search.formulas.clone();
        for point in &search.counterexample {
            // An exponent that holds a power has no trustworthy value.
            if !terms.has(point.power.exponent, Features::EXP) {
                formulas.push(terms.eq(point.power.exponent, &point.exponent));
            }
        }
        match self.dive(terms, &formulas, presolve::QUICK_ATTEMPT)? {
            Verdict::Sat(model) => Some(model),
            _ => None,
        }
    }

    /// A longer dive, once for each `round` of restarts, or if refinement does not end.
    pub fn if_due(&mut self, terms: &mut Terms, search: &Search, round: u32) -> Option<Verdict> {
        self.calls += 1;
        let is_due = round > self.done || self.calls >= CALLS_BEFORE_DIVE << self.done.min(32);
        if !is_due || !self.options.config.budgets || !self.applies(terms, search) {
            return None;
        }
        self.done += 1;
        self.dive(terms, &search.formulas, &presolve::further_attempt(self.done - 1))
    }

    fn applies(&self, terms: &Terms, search: &Search) -> bool {
        let config = &self.options.config;
        config.dive && presolve::applies(terms, &search.formulas, config)
    }

    fn dive(&self, terms: &mut Terms, formulas: &[Term], schedule: &Schedule) -> Option<Verdict> {
        let size = terms.len();
        let verdict = match presolve::run(terms, formulas, self.options, schedule) {
            Err(_) => Some(Verdict::Unsat),
            Ok(rest) => rest.model(terms).map(Verdict::Sat),
        };
        terms.truncate(size);
        verdict
    }
}
