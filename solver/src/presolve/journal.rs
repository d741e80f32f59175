//! Reports what the presolver's steps find: to the statistics, to the log, and to a test's audit.

use super::goal::Goal;
use crate::algebra::{Algebra, Bound, Conflict, Constraint};
use crate::check::Options;
use crate::limits::meter;
use crate::print;
use crate::term::{Term, Terms};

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
    options: &'a Options,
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

    pub fn options(self) -> &'a Options {
        self.options
    }

    /// Notes what the rule `name` derived in `goal`.
    pub fn note(self, terms: &mut Terms, goal: &Goal, name: &'static str, inference: Inference) {
        self.options.recorder.update(|statistics| *statistics.rules.entry(name).or_default() += 1);
        self.options.log(|| {
            self.aside(terms, |algebra| {
                let result = formula(algebra, inference);
                format!("{name} rule: {}", print::for_log(algebra.terms, result))
            })
        });
        self.audit(terms, goal, name, inference);
    }

    pub fn audit(self, terms: &mut Terms, goal: &Goal, step: &'static str, inference: Inference) {
        let Some(audit) = self.audit else { return };
        self.aside(terms, |algebra| {
            let (mut context, result) = (goal.formulas(algebra), formula(algebra, inference));
            let mut replaced = None;
            if let Inference::Replacement(constraint, _) = inference {
                let others = goal.facts.constraints().filter(|other| other.form != constraint.form);
                context = others.map(|other| algebra.literal(&other)).collect();
                replaced = Some(algebra.literal(constraint));
            }
            audit(algebra.terms, Claim { step, context, replaced, result });
        });
    }

    /// [`Goal::settle`], as a step that an audit sees.
    pub fn settle(self, algebra: &mut Algebra, goal: &mut Goal) -> Result<(), Conflict> {
        let before = self.audit.map(|_| goal.clone());
        let outcome = goal.settle(algebra);
        if let Some(before) = before {
            let after = if outcome.is_ok() { goal.formulas(algebra) } else { vec![Term::FALSE] };
            let after = Inference::Formula(algebra.terms.and(&after));
            self.audit(algebra.terms, &before, "simplification", after);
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

fn formula(algebra: &mut Algebra, inference: Inference) -> Term {
    match inference {
        Inference::Formula(formula) | Inference::Replacement(_, formula) => formula,
        Inference::Bound((poly, range)) => algebra.membership(poly, range),
    }
}
