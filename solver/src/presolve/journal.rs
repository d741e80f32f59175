//! Reports what the presolver's steps find: to the statistics, to the log, and to a test's audit.

use super::goal::Goal;
use crate::algebra::{Algebra, Bound, Conflict, Constraint};
use crate::check::Options;
use crate::limits::meter;
use crate::print;
use crate::term::{Term, Terms};
use std::fmt::Display;

#[derive(Clone, Copy)]
pub enum Inference<'f> {
    Formula(Term),
    Bound(&'f Bound),
    /// The formula is equivalent to the constraint.
    Replacement(&'f Constraint, Term),
}

/// Wherever `context` holds, `result` does; or it agrees with `replaced`, if there is one.
#[cfg_attr(not(test), allow(dead_code))]
pub struct Claim {
    pub step: &'static str,
    pub context: Vec<Term>,
    pub replaced: Option<Term>,
    pub result: Term,
}

pub type Audit<'a> = &'a dyn Fn(&Terms, Claim);

#[derive(Clone, Copy)]
pub struct Journal<'a> {
    pub options: &'a Options,
    audit: Option<Audit<'a>>,
}

impl<'a> Journal<'a> {
    pub fn new(options: &'a Options) -> Self {
        Self { options, audit: None }
    }

    #[cfg(test)]
    pub fn audited(self, audit: Audit<'a>) -> Self {
        Self { audit: Some(audit), ..self }
    }

    /// Notes what the rule `name` derived in `goal`.
    pub fn note(self, terms: &mut Terms, goal: &Goal, name: &'static str, inference: Inference) {
        self.options.recorder.update(|statistics| *statistics.rules.entry(name).or_default() += 1);
        let result = |algebra: &mut Algebra| match inference {
            Inference::Formula(formula) | Inference::Replacement(_, formula) => formula,
            Inference::Bound((poly, range)) => algebra.membership(poly, range),
        };
        self.log(terms, format_args!("{name} rule"), result);
        let Inference::Replacement(constraint, result) = inference else {
            return self.audit(terms, goal, name, result);
        };
        self.submit(terms, |algebra| {
            let others = goal.facts.constraints().filter(|other| other.form != constraint.form);
            let context = others.map(|other| algebra.literal(&other)).collect();
            Claim { step: name, context, replaced: Some(algebra.literal(constraint)), result }
        });
    }

    pub fn log(
        self,
        terms: &mut Terms,
        label: impl Display,
        formula: impl FnOnce(&mut Algebra) -> Term,
    ) {
        self.options.log(|| {
            self.aside(terms, |algebra| {
                let formula = formula(algebra);
                format!("{label}: {}", print::for_log(algebra.terms, formula))
            })
        });
    }

    /// Tells an audit that `step` takes `result` to follow from `goal`.
    pub fn audit(
        self,
        terms: &mut Terms,
        goal: &Goal,
        step: &'static str,
        result: impl FnOnce(&mut Algebra) -> Term,
    ) {
        self.submit(terms, |algebra| Claim {
            step,
            context: goal.formulas(algebra),
            replaced: None,
            result: result(algebra),
        });
    }

    fn submit(self, terms: &mut Terms, claim: impl FnOnce(&mut Algebra) -> Claim) {
        let Some(audit) = self.audit else { return };
        self.aside(terms, |algebra| {
            let claim = claim(algebra);
            audit(algebra.terms, claim);
        });
    }

    /// [`Goal::settle`], as a step that an audit sees.
    pub fn settle(self, algebra: &mut Algebra, goal: &mut Goal) -> Result<(), Conflict> {
        let before = self.audit.map(|_| goal.clone());
        let outcome = goal.settle(algebra);
        if let Some(before) = before {
            let after = if outcome.is_ok() { goal.formulas(algebra) } else { vec![Term::FALSE] };
            self.audit(algebra.terms, &before, "simplification", |algebra| {
                algebra.terms.and(&after)
            });
        }
        outcome
    }

    /// Runs `job` so that it leaves no trace in the pool or the meter, which would alter the search.
    fn aside<T>(self, terms: &mut Terms, job: impl FnOnce(&mut Algebra) -> T) -> T {
        let size = terms.len();
        let result = meter::free_of_charge(|| job(&mut Algebra::new(terms, &self.options.config)));
        terms.truncate(size);
        result
    }
}
