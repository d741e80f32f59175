//! Decides linear formulas with powers of numerals. It ends if all are powers of one number.
//!
//! The formula is split into finitely many conjunctions. Each round searches those that are still
//! open with twice the reach. [`crate::linear::power_cuts`] says why some round settles each of them.

mod branch_and_cut;
mod system;

use super::{Choice, Found, Splitter, Step, explore, structure};
use crate::algebra::{Algebra, Conflict};
use crate::number::Int;
use crate::presolve::{Goal, Journal};
use crate::term::{Features, Op, Set, Sort, Term, Terms};
use branch_and_cut::{BranchAndCut, Outcome};
use std::cell::RefCell;
use system::PowerSystem;

const FIRST_REACH: usize = 32;

/// The cases that need a larger reach wait here. Until then they pass for refuted.
#[derive(Default)]
struct Postponed(RefCell<Vec<(Goal, PowerSystem)>>);

pub fn decide(
    algebra: &mut Algebra,
    journal: Journal,
    goal: &Goal,
    only_plain: bool,
) -> Option<Found> {
    if !algebra.config.linear_powers
        || goal.facts.truths().len() > 0
        || !applies(algebra, goal, only_plain)
    {
        return None;
    }
    let postponed = &Postponed::default();
    if let model @ Found::Model(_) = explore(postponed, algebra, journal, goal.clone()).decided()? {
        return Some(model);
    }
    let mut reach = FIRST_REACH;
    while !postponed.0.borrow().is_empty() {
        // With several bases, further rounds need not end, and seldom help.
        if !postponed.0.borrow().iter().all(|(_, system)| system.has_one_base()) {
            return None;
        }
        reach *= 2;
        for (mut case, system) in postponed.0.take() {
            if let model @ Found::Model(_) =
                postponed.solve(algebra, journal, &mut case, system, reach)?
            {
                return Some(model);
            }
        }
    }
    Some(Found::Refuted)
}

fn applies(algebra: &mut Algebra, goal: &Goal, only_plain: bool) -> bool {
    let formulas = goal.formulas(algebra);
    let terms = &*algebra.terms;
    let parts = terms.subterms(&formulas, |_| true);
    let powers = parts.iter().filter(|&&part| terms.op(part) == Op::Exp);
    let bases: Set<Term> = powers.map(|&power| terms.args(power)[0]).collect();
    let is_plain = bases.len() == 1
        && parts.iter().filter(|&&part| terms.is_var(part)).count() > 2
        && !terms.any_has(&formulas, Features::DIVISION);
    !bases.is_empty()
        && (is_plain || !only_plain)
        && parts.iter().all(|&part| is_linear(terms, part))
}

fn is_linear(terms: &Terms, term: Term) -> bool {
    let args = terms.args(term);
    match terms.op(term) {
        Op::Mul => args.iter().filter(|&&arg| terms.as_int(arg).is_none()).count() <= 1,
        Op::Div | Op::Mod => terms.as_int(args[1]).is_some_and(|divisor| !divisor.is_zero()),
        Op::Exp => terms.as_int(args[0]).is_some_and(|base| *base > Int::ONE),
        Op::Var(_) => matches!(terms.sort(term), Sort::Int | Sort::Bool),
        Op::Bool(_) | Op::Not | Op::And | Op::Or | Op::Ite | Op::Eq | Op::Le | Op::Lt => true,
        Op::Int(_) | Op::Add | Op::Neg | Op::Abs => true,
        _ => false,
    }
}

impl Splitter for &Postponed {
    const GIVES_UP: bool = true;

    fn examine(self, algebra: &mut Algebra, journal: Journal, goal: &mut Goal) -> Choice<Self> {
        let simplifier = &mut goal.simplifier(algebra);
        let Some(mut system) = PowerSystem::new(simplifier) else { return Ok(Step::Stuck) };
        journal.audit(simplifier.algebra.terms, goal, "power-rows", |algebra| {
            system.columns.formula(algebra, system.polyhedron.rows())
        });
        Conflict::unless(system.polyhedron.is_feasible())?;
        Ok(match structure::by_structure(simplifier, goal) {
            Some(cases) => Step::split(self, cases),
            None if !system.is_exact || goal.facts.truths().len() > 0 => Step::Stuck,
            None => self
                .solve(algebra, journal, goal, system, FIRST_REACH)
                .map_or(Step::Stuck, Step::Done),
        })
    }
}

impl Postponed {
    /// Nothing if the work runs out.
    fn solve(
        &self,
        algebra: &mut Algebra,
        journal: Journal,
        case: &mut Goal,
        system: PowerSystem,
        reach: usize,
    ) -> Option<Found> {
        let mut search = BranchAndCut { algebra, journal, goal: case, system: &system, reach };
        match search.explore(system.polyhedron.clone(), &Vec::from_iter(&system.powers))? {
            Outcome::Point(values) => {
                let model = system.model(algebra.terms, &values);
                return Some(Found::model(algebra, case, model));
            }
            Outcome::BeyondReach => self.0.borrow_mut().push((std::mem::take(case), system)),
            Outcome::Empty => {
                journal.audit(algebra.terms, case, "power-refutation", |_| Term::FALSE)
            }
        }
        Some(Found::Refuted)
    }
}
