//! The literals that make formulas true in a candidate.

use super::abstraction::is_connective;
use crate::limits::deep;
use crate::term::{Features, Map, Op, Set, Sort, Term, Terms};

/// A conjunction of literals that implies the formulas, with the conditions of the `ite`s in it.
#[derive(Default)]
pub struct Case {
    /// What the formulas imply.
    pub given: Vec<Term>,
    /// What the candidate chose.
    pub chosen: Vec<Term>,
}

struct Walk<'w, F> {
    terms: &'w mut Terms,
    truth_of_atom: F,
    truths: Map<Term, bool>,
    taken: Set<Term>,
    /// Formulas that hold or fail by a choice among their parts, and terms that may have an `ite`.
    waiting: Vec<Term>,
    case: Case,
}

impl Case {
    /// Nothing if an atom has no truth value.
    pub fn new(
        terms: &mut Terms,
        formulas: &[Term],
        truth_of_atom: impl FnMut(&Terms, Term) -> Option<bool>,
    ) -> Option<Self> {
        let (truths, taken, waiting, case) = Default::default();
        let mut walk = Walk { terms, truth_of_atom, truths, taken, waiting, case };
        formulas.iter().for_each(|&formula| walk.take(formula, true));
        walk.case.given = std::mem::take(&mut walk.case.chosen);
        let mut next = 0;
        while let Some(&term) = walk.waiting.get(next) {
            walk.choose(term)?;
            next += 1;
        }
        Some(walk.case)
    }

    pub fn literals(&self) -> Vec<Term> {
        [&self.given[..], &self.chosen].concat()
    }
}

impl<F: FnMut(&Terms, Term) -> Option<bool>> Walk<'_, F> {
    /// Takes what follows from the truth of `formula` without a choice.
    fn take(&mut self, formula: Term, holds: bool) {
        self.truths.insert(formula, holds);
        if !self.taken.insert(formula) {
            return;
        }
        let args = self.terms.owned_args(formula);
        match (self.terms.op(formula), holds) {
            (Op::Not, _) => deep(|| self.take(args[0], !holds)),
            (Op::And, true) | (Op::Or, false) => {
                args.iter().for_each(|&arg| deep(|| self.take(arg, holds)));
            }
            _ if is_connective(self.terms, formula) => self.waiting.push(formula),
            _ => {
                self.case.chosen.push(if holds { formula } else { self.terms.not(formula) });
                args.iter().for_each(|&arg| self.enter(arg));
            }
        }
    }

    fn enter(&mut self, term: Term) {
        let is_formula = *self.terms.sort(term) == Sort::Bool;
        if !is_formula && self.terms.has(term, Features::NON_POLYNOMIAL) && self.taken.insert(term)
        {
            self.waiting.push(term);
        }
    }

    fn choose(&mut self, term: Term) -> Option<()> {
        let (op, args) = (self.terms.op(term), self.terms.owned_args(term));
        match op {
            Op::And | Op::Or => {
                let decisive = op == Op::Or;
                let is_taken = |arg: &Term| {
                    let inner = (self.terms.op(*arg) == Op::Not).then(|| self.terms.args(*arg)[0]);
                    let atom = inner.unwrap_or(*arg);
                    self.taken.contains(&atom) && self.truths[&atom] == (decisive ^ inner.is_some())
                };
                if !args.iter().any(is_taken) {
                    let arg = args.into_iter().find(|&arg| self.truth(arg) == Some(decisive))?;
                    self.take(arg, decisive);
                }
            }
            Op::Ite => {
                let branch = if self.settle(args[0])? { args[1] } else { args[2] };
                match self.terms.sort(term) {
                    Sort::Bool => self.take(branch, self.truths[&term]),
                    _ => self.enter(branch),
                }
            }
            Op::Eq => _ = (self.settle(args[0])?, self.settle(args[1])?),
            _ => args.iter().for_each(|&arg| self.enter(arg)),
        }
        Some(())
    }

    fn settle(&mut self, formula: Term) -> Option<bool> {
        let holds = self.truth(formula)?;
        self.take(formula, holds);
        Some(holds)
    }

    fn truth(&mut self, formula: Term) -> Option<bool> {
        if let Some(&known) = self.truths.get(&formula) {
            return Some(known);
        }
        let (op, args) = (self.terms.op(formula), self.terms.owned_args(formula));
        let is_atom = !is_connective(self.terms, formula);
        let mut arg = |at: usize| deep(|| self.truth(args[at]));
        let holds = match op {
            _ if is_atom => (self.truth_of_atom)(self.terms, formula)?,
            Op::Not => !arg(0)?,
            Op::Eq => arg(0)? == arg(1)?,
            Op::Ite => arg(0).and_then(|holds| arg(if holds { 1 } else { 2 }))?,
            _ => {
                let decisive = op == Op::Or;
                let mut others = (0..args.len()).map(arg).filter(|&it| it != Some(!decisive));
                others.next().unwrap_or(Some(!decisive))?
            }
        };
        self.truths.insert(formula, holds);
        Some(holds)
    }
}
