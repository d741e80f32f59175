//! Guesses a model, and splits on what the guess violates: on a case, or around a small value.

use super::violations::{self, Split, Violations};
use super::{Choice, Found, Splitter, Step};
use crate::algebra::{Algebra, Range};
use crate::linear::{Purpose, Relaxation, fourier_motzkin};
use crate::number::Int;
use crate::presolve::{Goal, Journal, rules::RULES, strengthen};
use crate::simplify::Simplifier;
use crate::term::{Term, Terms};

/// A variable with fewer values than this, times the tries, has all of them tried.
const FREE_VALUES_PER_TRY: u32 = 16;

#[derive(Clone, Copy)]
pub struct Dive {
    /// Also uses the exponential reasoning, and the splits that only help towards a refutation.
    pub thorough: bool,
    /// How many values may fail along one path.
    pub tries: u32,
}

impl Splitter for Dive {
    const GIVES_UP: bool = false;

    fn examine(self, algebra: &mut Algebra, journal: Journal, goal: &mut Goal) -> Choice<Self> {
        if self.thorough {
            strengthen::run(algebra, journal, goal, RULES)?;
        }
        let mut simplifier = Simplifier::new(algebra, &goal.facts, goal.powers);
        let rows = Relaxation::new(&mut simplifier, Purpose::Bounding).rows;
        let guess = fourier_motzkin::solve(simplifier.algebra, rows).inspect_err(|_| {
            journal.audit(simplifier.algebra.terms, goal, "elimination", |_| Term::FALSE);
        })?;
        let violations = Violations::of(simplifier.algebra.terms, goal, &guess);
        if violations.is_empty() {
            return Ok(Step::Done(Found::model(algebra, goal, guess)));
        }
        if !simplifier.algebra.config.dive || simplifier.algebra.is_exhausted() {
            return Ok(Step::Stuck);
        }
        if !goal.suggestions.is_empty() {
            return Ok(Step::split(self, goal.suggestions.drain(..).chain([Term::TRUE])));
        }
        Ok(match violations::choose(&mut simplifier, goal, &violations, &guess, self.thorough) {
            Some(Split::Cases(cases)) => Step::split(self, cases),
            Some(Split::Around(variable, value, range)) => {
                self.around(algebra.terms, variable, &value, &range)
            }
            None => Step::Stuck,
        })
    }
}

impl Dive {
    fn around(self, terms: &mut Terms, variable: Term, value: &Int, range: &Range) -> Step<Self> {
        let few = Int::from(FREE_VALUES_PER_TRY * self.tries);
        let is_free = self.thorough && range.width().is_some_and(|width| width < few);
        let tries = self.tries - u32::from(!is_free);
        let beside = (tries > 0).then_some(Self { tries, ..self });
        let mut cases = vec![(terms.eq(variable, value), Some(self))];
        cases.extend(range.contains(&(value + 1)).then(|| (terms.gt(variable, value), beside)));
        cases.extend(range.contains(&(value - 1)).then(|| (terms.lt(variable, value), beside)));
        // Ruling out a few values is not worth the larger numbers that Z3 would then have to meet.
        Step::Split { cases, narrows: false }
    }
}
