//! The depth-first search through cases. A [`Splitter`] chooses them.

pub mod digits;
mod dive;
pub mod exhaustion;
pub mod large_moduli;
pub mod linear_powers;
pub mod narrow_words;
mod structure;
mod violations;
pub mod words;

pub use dive::Dive;

use super::goal::{Definition, Goal};
use super::journal::Journal;
use crate::algebra::{Algebra, Conflict, Poly};
use crate::limits::deep;
use crate::term::{Model, Op, Term, Value};
use std::rc::Rc;

pub enum Found {
    /// Definitions that satisfy the goal, if all that they leave open gets its default value.
    Model(Vec<Definition>),
    Refuted,
    /// A goal that is satisfiable just if the explored one is.
    Open(Box<Goal>),
}

impl Found {
    /// `values` satisfy `goal`.
    fn model(algebra: &mut Algebra, goal: &mut Goal, values: Model) -> Self {
        for (symbol, value) in values.constants {
            let Value::Int(value) = value else { continue };
            let variable = algebra.terms.make(Op::Var(symbol), &[]);
            goal.definitions.push(Definition::Int(variable, Rc::new(Poly::constant(value))));
        }
        Self::Model(std::mem::take(&mut goal.definitions))
    }

    fn decided(self) -> Option<Self> {
        Some(self).filter(|found| !matches!(found, Self::Open(_)))
    }
}

pub trait Splitter: Copy {
    /// Whether an open case ends the search. Otherwise the cases after it may still give a model.
    const GIVES_UP: bool;

    /// What to do with a settled goal.
    fn examine(self, algebra: &mut Algebra, journal: Journal, goal: &mut Goal) -> Choice<Self>;
}

pub type Choice<S> = Result<Step<S>, Conflict>;

pub enum Step<S> {
    Done(Found),
    /// These follow from the goal.
    Learn(Vec<Term>),
    /// One of the cases holds. Each has its splitter, or stays open without one. With `narrows`, a
    /// case that alone stays open takes the place of the goal.
    Split {
        cases: Vec<(Term, Option<S>)>,
        narrows: bool,
    },
    Stuck,
}

impl<S: Splitter> Step<S> {
    fn split(splitter: S, cases: impl IntoIterator<Item = Term>) -> Self {
        let cases = cases.into_iter().map(|case| (case, Some(splitter))).collect();
        Self::Split { cases, narrows: true }
    }
}

pub fn explore<S: Splitter>(
    splitter: S,
    algebra: &mut Algebra,
    journal: Journal,
    mut goal: Goal,
) -> Found {
    let (cases, narrows) = loop {
        if !goal.pending.is_empty() && journal.settle(algebra, &mut goal).is_err() {
            return Found::Refuted;
        }
        match splitter.examine(algebra, journal, &mut goal) {
            Err(Conflict) => return Found::Refuted,
            Ok(Step::Done(found)) => return found,
            Ok(Step::Learn(formulas)) if !algebra.is_exhausted() => goal.pending = formulas,
            Ok(Step::Learn(_) | Step::Stuck) => return Found::Open(goal.into()),
            Ok(Step::Split { cases, narrows }) => break (cases, narrows),
        }
    };
    journal.audit(algebra.terms, &goal, "cases", |algebra| {
        algebra.terms.or(&Vec::from_iter(cases.iter().map(|case| case.0)))
    });
    let mut definitions = std::mem::take(&mut goal.definitions);
    let (mut open, mut narrowed) = (0, None);
    for (case, splitter) in cases {
        let found = splitter.filter(|_| !algebra.is_exhausted()).map(|splitter| {
            journal.log(algebra.terms, "case", |_| case);
            deep(|| {
                explore(splitter, algebra, journal, Goal { pending: vec![case], ..goal.clone() })
            })
        });
        narrowed = match found {
            Some(Found::Refuted) => continue,
            Some(Found::Model(more)) => {
                definitions.extend(more);
                return Found::Model(definitions);
            }
            Some(Found::Open(rest)) if narrows && open == 0 && !S::GIVES_UP => Some(*rest),
            _ => None,
        };
        open += 1;
        if S::GIVES_UP {
            break;
        }
    }
    let mut rest = narrowed.unwrap_or(goal);
    definitions.append(&mut rest.definitions);
    if open == 0 { Found::Refuted } else { Found::Open(Goal { definitions, ..rest }.into()) }
}
