//! Gives the rules that factorise a modulus, or search its powers, more work than a dive has.

use super::Found;
use crate::algebra::Algebra;
use crate::number::modular::small_modulus;
use crate::presolve::{Goal, Journal, rules::MODULUS_RULES, strengthen};
use crate::term::Op;

pub fn reduce(algebra: &mut Algebra, journal: Journal, goal: &Goal) -> Option<Found> {
    let is_large = |leaf| {
        algebra.operands(leaf, Op::Mod).is_some_and(|(dividend, modulus)| {
            dividend.has_powers(algebra.terms)
                && modulus.as_constant().is_some_and(|it| small_modulus(it).is_none())
        })
    };
    let mut goal = goal.facts.leaves().into_iter().any(is_large).then(|| goal.clone())?;
    let outcome = strengthen::run(algebra, journal, &mut goal, MODULUS_RULES);
    Some(outcome.map_or(Found::Refuted, |()| Found::Open(goal.into())))
}
