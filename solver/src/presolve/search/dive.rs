//! Guesses a model, and splits on what the guess violates: on a case, or around a small value.

use super::violations::{self, Violations};
use super::{Choice, Found, Splitter, Step};
use crate::algebra::Algebra;
use crate::linear::{Purpose, Relaxation, fourier_motzkin};
use crate::number::Int;
use crate::presolve::{Goal, Journal, rules::RULES, strengthen};
use crate::simplify::Simplifier;
use crate::term::{Model, Term, Terms, Value};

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
        if let Some(cases) = violations::cases(&mut simplifier, goal, &violations, self.thorough) {
            return Ok(Step::split(self, cases));
        }
        let variable = violations::variable(algebra.terms, goal, &violations);
        Ok(variable.map_or(Step::Stuck, |it| self.around(algebra.terms, goal, it, &guess)))
    }
}

impl Dive {
    /// The variable has its guessed value, or is above it, or below it.
    fn around(self, terms: &mut Terms, goal: &Goal, variable: Term, guess: &Model) -> Step<Self> {
        let range = goal.facts.leaf_range(variable);
        let value = &match terms.as_var(variable).and_then(|symbol| guess.constants.get(&symbol)) {
            Some(Value::Int(value)) if range.contains(value) => value.clone(),
            _ => range.smallest(),
        };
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
