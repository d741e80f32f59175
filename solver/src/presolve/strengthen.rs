//! Applies the reasoning about exponentials to a settled goal.

use super::goal::Goal;
use super::{
    envelope, growth, logarithms, normal_form, propagate, residues, substitution, valuation,
};
use crate::algebra::{Algebra, Conflict, Constraint, Facts, Simplifier};
use crate::recursion::deep;
use crate::term::{Map, Op, Term};

/// Bounds can creep for ever, so the rounds are few.
const MAX_ROUNDS: usize = 4;

pub fn run(algebra: &mut Algebra, goal: &mut Goal) -> Result<(), Conflict> {
    for _ in 0..MAX_ROUNDS {
        if algebra.is_exhausted() || !(tighten(algebra, goal)? | rewrite(algebra, goal)?) {
            break;
        }
    }
    let config = algebra.config;
    let derivations: [(bool, Rewrite); 2] =
        [(config.divisibility, valuation::refutation), (config.growth, envelope::consequence)];
    let mut simplifier = Simplifier::new(algebra, &goal.facts);
    let consequence = |constraint| first(&mut simplifier, &constraint, &derivations);
    let consequences = goal.facts.constraints().filter_map(consequence).collect();
    learn(algebra, goal, consequences)?;
    if algebra.config.residues && !algebra.is_exhausted() {
        let consequences = residues::consequences(algebra, goal);
        learn(algebra, goal, consequences)?;
    }
    Ok(())
}

fn learn(algebra: &mut Algebra, goal: &mut Goal, formulas: Vec<Term>) -> Result<(), Conflict> {
    if !formulas.is_empty() {
        goal.pending = formulas;
        goal.settle(algebra)?;
        tighten(algebra, goal)?;
    }
    Ok(())
}

fn tighten(algebra: &mut Algebra, goal: &mut Goal) -> Result<bool, Conflict> {
    let known = goal.facts.clone();
    let mut simplifier = Simplifier::new(algebra, &known);
    for (leaf, range) in propagate::bounds(&mut simplifier) {
        goal.facts.add_range(leaf, &range)?;
    }
    for constraint in known.constraints() {
        if let Some(derived) = logarithms::consequence(&mut simplifier, &constraint) {
            goal.facts.add(derived)?;
        }
    }
    if goal.facts != known {
        goal.settle(algebra)?;
    }
    Ok(goal.facts != known)
}

/// Replaces constraints by simpler formulas that mean the same under the facts.
fn rewrite(algebra: &mut Algebra, goal: &mut Goal) -> Result<bool, Conflict> {
    let mut simplifier = Simplifier::new(algebra, &goal.facts);
    let (mut kept, mut replacements) = (Facts::default(), Vec::new());
    for constraint in goal.facts.constraints() {
        match simpler(&mut simplifier, &constraint) {
            Some(formula) => replacements.push(formula),
            None => kept.add(constraint)?,
        }
    }
    let mut memo = Map::default();
    goal.clauses.retain(|&clause| {
        let rewritten = within(&mut simplifier, clause, &mut memo);
        replacements.extend((rewritten != clause).then_some(rewritten));
        rewritten == clause
    });
    if replacements.is_empty() {
        return Ok(false);
    }
    goal.facts.truths().try_for_each(|(atom, holds)| kept.add_truth(atom, holds))?;
    (goal.facts, goal.pending) = (kept, replacements);
    goal.settle(algebra).map(|()| true)
}

fn within(simplifier: &mut Simplifier, formula: Term, memo: &mut Map<Term, Term>) -> Term {
    if let Some(&done) = memo.get(&formula) {
        return done;
    }
    let result = if matches!(simplifier.algebra.terms.op(formula), Op::And | Op::Or) {
        let mut args = simplifier.algebra.terms.owned_args(formula);
        args.iter_mut().for_each(|arg| *arg = deep(|| within(simplifier, *arg, memo)));
        simplifier.algebra.terms.with_args(formula, &args)
    } else {
        let constraint = simplifier.algebra.constraint(formula);
        constraint.and_then(|constraint| simpler(simplifier, &constraint)).unwrap_or(formula)
    };
    memo.insert(formula, result);
    result
}

type Rewrite = fn(&mut Simplifier, &Constraint) -> Option<Term>;

fn first(
    simplifier: &mut Simplifier,
    constraint: &Constraint,
    rewrites: &[(bool, Rewrite)],
) -> Option<Term> {
    let enabled = rewrites.iter().filter(|(enabled, _)| *enabled);
    enabled
        .map_while(|(_, rewrite)| {
            (!simplifier.algebra.is_exhausted()).then(|| rewrite(simplifier, constraint))
        })
        .flatten()
        .next()
}

fn simpler(simplifier: &mut Simplifier, constraint: &Constraint) -> Option<Term> {
    let normal_form = (simplifier.algebra.config.normal_form, normal_form::rewrite as Rewrite);
    first(simplifier, constraint, &[(true, substitution::rewrite), normal_form, (true, solved)])
}

/// `constraint` as a statement about its exponents.
pub fn solved(simplifier: &mut Simplifier, constraint: &Constraint) -> Option<Term> {
    let config = simplifier.algebra.config;
    first(
        simplifier,
        constraint,
        &[(config.growth, growth::solve), (config.roots, logarithms::equivalent)],
    )
}
