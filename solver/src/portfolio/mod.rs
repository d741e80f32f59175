//! Which search runs next, and with what effort. The searches take turns until one decides.
//!
//! Effort is counted in Z3's resource units, so the turns are the same on every run.

mod budgets;
mod context;
mod dives;
mod ground;
mod instances;
mod plain;
mod refinement;

pub use context::Context;
pub use ground::{Presolved, presolve};

use crate::check::Verdict;
use crate::limits::Reason;
use crate::prepare::{self, Problem};
use crate::term::{Features, Term};
use context::Turns;
use instances::Instances;
use plain::Plain;

const FIRST_EFFORT: u64 = 100_000;

/// `presolved` is what the presolver made of `assertions`, if it has seen them.
pub fn decide(
    context: &mut Context,
    assertions: &[Term],
    presolved: Option<Presolved>,
) -> Result<Verdict, Reason> {
    let options = context.options;
    let problem = Problem::new(context.terms, assertions, &options.config);
    let powers = prepare::recognise(context.terms, &problem, options);
    let mut formulas = problem
        .ground
        .iter()
        .copied()
        .chain(problem.universals.iter().map(|universal| universal.body));
    let has_powers =
        !powers.is_empty() || formulas.any(|formula| context.terms.has(formula, Features::EXP));
    let mut own = Instances::new(context, assertions, problem, powers, presolved);
    if let Some(verdict) = own.turn(context, 0)? {
        return Ok(verdict);
    }
    // Each with the effort by which it has overrun its turns.
    let mut searches: Vec<(Box<dyn Turns>, u64)> = vec![(Box::new(own), 0)];
    if options.config.plain_z3 {
        searches.insert(usize::from(has_powers), (Box::new(Plain::new(assertions)), 0));
    }
    // Without a power, Z3 is left alone until it gives up.
    let mut effort = if has_powers { FIRST_EFFORT } else { u64::MAX };
    let mut failures = Vec::new();
    while !searches.is_empty() {
        for (mut search, debt) in std::mem::take(&mut searches) {
            let start = context.effort();
            let turn = if debt < effort { search.turn(context, effort - debt) } else { Ok(None) };
            let debt = (debt + (context.effort() - start)).saturating_sub(effort);
            match turn {
                Ok(Some(verdict)) => return Ok(verdict),
                Ok(None) => searches.push((search, debt)),
                Err(reason) if reason.is_limit() => return Err(reason),
                Err(reason) => failures.push(reason),
            }
        }
        effort = if searches.len() > 1 { effort.saturating_mul(2) } else { u64::MAX };
    }
    // Our own reasons say more than that Z3 gave up.
    failures.sort_by_key(|reason| matches!(reason, Reason::Incomplete(_)));
    Err(failures.swap_remove(0))
}
