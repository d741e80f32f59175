//! A depth-first search through cases and small values, with a bounded effort.

use super::goal::{Definition, Goal};
use super::journal::{Inference, Journal};
use super::rules::RULES;
use super::split::{self, Split, Violations};
use super::strengthen;
use crate::algebra::{Algebra, Conflict, Poly};
use crate::limits::deep;
use crate::linear::{fourier_motzkin, relaxation};
use crate::number::Int;
use crate::simplify::Simplifier;
use crate::term::{Model, Op, Term, Value};
use std::rc::Rc;

/// A variable with fewer values than this, times the tries, has all of them tried.
const FREE_VALUES_PER_TRY: u32 = 16;

pub enum Found {
    /// Definitions that satisfy the goal, if all that they leave open gets its default value.
    Model(Vec<Definition>),
    Refuted,
    /// A goal that is satisfiable just if the explored one is.
    Open(Box<Goal>),
}

impl Found {
    /// `values` satisfy `goal`.
    pub fn model(algebra: &mut Algebra, mut goal: Goal, values: Model) -> Self {
        for (symbol, value) in values.constants {
            let Value::Int(value) = value else { continue };
            let variable = algebra.terms.make(Op::Var(symbol), &[]);
            goal.definitions.push(Definition::Int(variable, Rc::new(Poly::constant(value))));
        }
        Self::Model(goal.definitions)
    }
}

#[derive(Clone, Copy)]
pub struct Dive {
    /// Also uses the exponential reasoning, and the splits that only help towards a refutation.
    pub thorough: bool,
    /// How many values may fail along one path.
    pub tries: u32,
}

enum Step {
    Solved(Model),
    Split(Split),
    Stuck,
}

impl Dive {
    pub fn explore(self, algebra: &mut Algebra, journal: Journal, mut goal: Goal) -> Found {
        match self.examine(algebra, journal, &mut goal) {
            Err(Conflict) => Found::Refuted,
            Ok(Step::Stuck) => Found::Open(goal.into()),
            Ok(Step::Split(split)) => deep(|| self.branch(algebra, journal, goal, split)),
            Ok(Step::Solved(guess)) => Found::model(algebra, goal, guess),
        }
    }

    fn examine(
        self,
        algebra: &mut Algebra,
        journal: Journal,
        goal: &mut Goal,
    ) -> Result<Step, Conflict> {
        if !goal.pending.is_empty() {
            journal.settle(algebra, goal)?;
        }
        if self.thorough {
            strengthen::run(algebra, journal, goal, RULES)?;
        }
        let mut simplifier = Simplifier::new(algebra, &goal.facts);
        let rows = relaxation::rows(&mut simplifier);
        let guess = fourier_motzkin::solve(simplifier.algebra, rows).inspect_err(|_| {
            journal.audit(
                simplifier.algebra.terms,
                goal,
                "elimination",
                Inference::Formula(Term::FALSE),
            );
        })?;
        let violations = Violations::of(simplifier.algebra.terms, goal, &guess);
        if violations.is_empty() {
            return Ok(Step::Solved(guess));
        }
        if !simplifier.algebra.config.dive || simplifier.algebra.is_exhausted() {
            return Ok(Step::Stuck);
        }
        if !goal.suggestions.is_empty() {
            let cases = [std::mem::take(&mut goal.suggestions), vec![Term::TRUE]].concat();
            return Ok(Step::Split(Split::Cases(cases)));
        }
        let split = split::choose(&mut simplifier, goal, &violations, &guess, self.thorough);
        Ok(split.map_or(Step::Stuck, Step::Split))
    }

    fn branch(
        self,
        algebra: &mut Algebra,
        journal: Journal,
        mut goal: Goal,
        split: Split,
    ) -> Found {
        // Ruling out a few values is not worth the larger numbers that Z3 would then have to meet.
        let keep_last_case = matches!(split, Split::Cases(_));
        let cases = self.cases(algebra, split);
        let mut definitions = std::mem::take(&mut goal.definitions);
        let mut open = Vec::new();
        for (case, tries) in cases {
            if tries == 0 || algebra.is_exhausted() {
                open.push(None);
                continue;
            }
            match (Self { tries, ..self }).explore(
                algebra,
                journal,
                Goal { pending: vec![case], ..goal.clone() },
            ) {
                Found::Model(more) => {
                    definitions.extend(more);
                    return Found::Model(definitions);
                }
                Found::Refuted => {}
                Found::Open(rest) => open.push((keep_last_case && open.is_empty()).then_some(rest)),
            }
        }
        if open.is_empty() {
            return Found::Refuted;
        }
        if let (Some(Some(mut rest)), true) = (open.pop(), open.is_empty()) {
            definitions.append(&mut rest.definitions);
            goal = *rest;
        }
        Found::Open(Goal { definitions, ..goal }.into())
    }

    /// Each case with the tries that are left for it.
    fn cases(self, algebra: &mut Algebra, split: Split) -> Vec<(Term, u32)> {
        let (variable, value, range) = match split {
            Split::Cases(cases) => {
                return cases.into_iter().map(|case| (case, self.tries)).collect();
            }
            Split::Around { variable, value, range } => (variable, value, range),
        };
        let few = Int::from(FREE_VALUES_PER_TRY * self.tries);
        let is_free = self.thorough && range.width().is_some_and(|width| width < few);
        let tries = self.tries - u32::from(!is_free);
        let terms = &mut *algebra.terms;
        let mut cases = vec![(terms.eq(variable, &value), self.tries)];
        if range.contains(&(&value + 1)) {
            cases.push((terms.gt(variable, &value), tries));
        }
        if range.contains(&(&value - 1)) {
            cases.push((terms.lt(variable, &value), tries));
        }
        cases
    }
}
