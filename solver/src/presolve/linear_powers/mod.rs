//! Decides linear formulas with powers of numerals. It ends if all are powers of one number.
//!
//! The formula is split into finitely many conjunctions. Each round searches those that are still
//! open with twice the reach. [`crate::linear::power_cuts`] says why some round settles each of them.

mod search;
mod system;

use super::dive::Found;
use super::goal::Goal;
use super::journal::Journal;
use super::split;
use crate::algebra::Algebra;
use crate::limits::deep;
use crate::number::Int;
use crate::simplify::Simplifier;
use crate::term::{Features, Op, Set, Sort, Term, Terms};
use search::{BranchAndCut, Outcome};
use system::PowerSystem;

const FIRST_REACH: usize = 32;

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
    let mut open = Vec::new();
    if let model @ Found::Model(_) = by_cases(algebra, journal, goal.clone(), &mut open)? {
        return Some(model);
    }
    let mut reach = FIRST_REACH;
    while !open.is_empty() {
        // With several bases, further rounds need not end, and seldom help.
        open.iter().all(|(_, system)| system.has_one_base()).then_some(())?;
        reach *= 2;
        for (case, system) in std::mem::take(&mut open) {
            if let model @ Found::Model(_) = search(algebra, case, system, reach, &mut open)? {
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
        && !formulas.iter().any(|&formula| terms.has(formula, Features::DIVISION));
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

/// `Refuted` leaves out the cases that went to `open`. Nothing if the work runs out.
fn by_cases(
    algebra: &mut Algebra,
    journal: Journal,
    mut goal: Goal,
    open: &mut Vec<(Goal, PowerSystem)>,
) -> Option<Found> {
    if !goal.pending.is_empty() && journal.settle(algebra, &mut goal).is_err() {
        return Some(Found::Refuted);
    }
    let mut simplifier = Simplifier::new(algebra, &goal.facts);
    let mut system = PowerSystem::new(&mut simplifier)?;
    if !system.polyhedron.is_feasible() {
        return Some(Found::Refuted);
    }
    let Some(cases) = split::by_structure(&mut simplifier, &goal) else {
        let is_exact = system.is_exact && goal.facts.truths().len() == 0;
        return is_exact.then(|| search(algebra, goal, system, FIRST_REACH, open))?;
    };
    for case in cases {
        let case = Goal { pending: vec![case], ..goal.clone() };
        if let model @ Found::Model(_) = deep(|| by_cases(algebra, journal, case, open))? {
            return Some(model);
        }
    }
    Some(Found::Refuted)
}

fn search(
    algebra: &mut Algebra,
    case: Goal,
    system: PowerSystem,
    reach: usize,
    open: &mut Vec<(Goal, PowerSystem)>,
) -> Option<Found> {
    let loose: Vec<_> = system.powers.iter().collect();
    match (BranchAndCut { algebra, system: &system, reach })
        .explore(system.polyhedron.clone(), &loose)?
    {
        Outcome::Point(values) => {
            let model = system.model(algebra.terms, &values);
            return Some(Found::model(algebra, case, model));
        }
        Outcome::BeyondReach => open.push((case, system)),
        Outcome::Empty => {}
    }
    Some(Found::Refuted)
}
