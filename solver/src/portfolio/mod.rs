//! Which search runs next, and with what effort. The searches take turns until one decides.
//!
//! Effort is counted in Z3's resource units, so the turns are the same on every run.

mod bitwise;
mod budgets;
mod cases;
mod completion;
mod context;
mod dives;
mod floats;
mod ground;
mod guess;
mod guided;
mod induction;
mod judge;
mod plain;
mod real_powers;
mod refinement;
mod relaxation;
mod shares;
mod simplified;
mod specialist;
#[cfg(test)]
mod tests;
mod turns;

pub use context::Context;
pub use ground::{Presolved, presolve};

use crate::check::{Stage, Verdict};
use crate::definitions::{self, Definitions};
use crate::limits::Reason;
use crate::preprocess;
use crate::quantifiers::{Instances, Kind, Problem};
use crate::term::{Features, Model, Term, Terms};
use cases::Cases;
use context::Turns;
use guess::Guess;
use guided::Guided;
use plain::Plain;
use relaxation::Relaxation;
use std::cell::RefCell;
use std::rc::Rc;
use turns::Rotation;

/// A quarter of the first round's effort. It doubles with each round.
const FIRST_QUARTER: u64 = 25_000;

/// What a model must pass to end the search.
pub type Gate<'g, M> = &'g dyn Fn(&Context, &Model) -> Result<M, Reason>;

/// Each search gets the instances that another has found.
type Shared<'a> = Rc<RefCell<Instances<'a>>>;

/// `presolved` is what the presolver made of `assertions`, if it has seen them.
pub fn decide<'a, M>(
    context: &mut Context<'a>,
    assertions: &[Term],
    presolved: Option<Presolved>,
    gate: Gate<M>,
) -> Result<Verdict<M>, Reason> {
    let (terms, options) = (&mut *context.terms, context.options);
    let written = Problem::new(terms, assertions, &options.config);
    let write_out = |terms: &mut Terms| {
        let definitions = definitions::recognise(terms, &written, options);
        let problem = match options.config.instances {
            true => definitions.applied(terms, written),
            false => definitions.applied_to_ground(terms, written),
        };
        (definitions, problem)
    };
    let (definitions, problem) = match options.config.definitions {
        true => crate::presolve::counted(options, Stage::Preprocess, || write_out(terms)),
        false => write_out(terms),
    };
    let is_unchanged =
        problem.universals.is_empty() && problem.ground == preprocess::lowered(terms, assertions);
    let has_powers = problem.has_any(terms, Features::EXP | Features::BITWISE);
    // The first round does without Z3, unless all is Z3's own business.
    let is_z3s = !has_powers && is_linear_within_theories(terms, &problem);
    let mut quarter = if is_z3s { FIRST_QUARTER } else { 0 };
    let is_z3_first =
        !has_powers || (problem.has_any(terms, Features::FOREIGN) && !has_prelude(&problem));
    let searches = own_searches(context, problem, presolved.filter(|_| is_unchanged));
    let mut all = Rotation::default();
    if options.config.plain_z3 {
        let share = if has_powers { shares::PLAIN_Z3 } else { shares::PLAIN_Z3_FIRST };
        all.add(share, Plain::new(assertions));
    }
    let place = usize::from(options.config.plain_z3 && is_z3_first);
    all.add_at(place, shares::REFINEMENT, Defined { searches, definitions });
    loop {
        let effort = quarter.saturating_mul(all.quarters().unwrap_or(1));
        match all.turn(context, effort)? {
            Some(Verdict::Sat(model)) => match gate(context, &model) {
                Ok(passed) => return Ok(Verdict::Sat(passed)),
                Err(reason) if reason.is_limit() => return Err(reason),
                Err(reason) => all.moves_on(context, reason)?,
            },
            Some(Verdict::Unsat) => return Ok(Verdict::Unsat),
            Some(Verdict::Unknown(reason)) => return Ok(Verdict::Unknown(reason)),
            None => quarter = quarter.saturating_mul(2),
        }
        quarter = quarter.max(FIRST_QUARTER);
    }
}

/// What the search on cases makes of `assertions` by itself, which the others seldom leave it.
#[cfg(test)]
pub fn by_cases_alone(context: &mut Context, assertions: &[Term], effort: u64) -> Option<Verdict> {
    Cases::new(context.share(assertions)).turn(context, effort).ok().flatten()
}

/// Among a verifier's many axioms, the search on cases finds the right instances long before Z3 does.
fn has_prelude(problem: &Problem) -> bool {
    problem.universals.len() > 24
}

fn is_linear_within_theories(terms: &Terms, problem: &Problem) -> bool {
    problem.has_any(terms, Features::FOREIGN)
        && problem.universals.iter().all(|universal| universal.kind != Kind::Definition)
        && terms.highest_degree(&problem.ground) <= 1
}

fn own_searches<'a>(
    context: &Context<'a>,
    problem: Problem<'a>,
    presolved: Option<Presolved>,
) -> Rotation<'a> {
    let (terms, options) = (&*context.terms, context.options);
    let mut formulas = problem.ground.iter().chain(problem.universals.iter().map(|it| &it.body));
    let is_combined = options.config.combine
        && formulas.any(|&it| bitwise::is_beyond(terms, it, &options.config));
    let has_axioms = problem.universals.iter().any(|universal| universal.kind != Kind::Law);
    let is_among_many = has_prelude(&problem);
    let guess = Guess::new(context, &problem);
    let shared = Shared::new(Instances::new(terms, problem, options).into());
    let mut searches = Rotation::default();
    searches.add(shares::REFINEMENT, Guided::new(shared.clone(), presolved));
    if is_combined && options.config.presolve {
        let share = match options.takes_instances_from_models() {
            true => shares::RELAXATION,
            false => shares::RELAXATION_UNDER_PATTERNS,
        };
        searches.add_at(usize::from(has_axioms), share, Relaxation::new(shared.clone()));
    }
    if is_combined {
        let share = if has_axioms { shares::CASES_AMONG_AXIOMS } else { shares::CASES };
        searches.add_at(usize::from(has_axioms && !is_among_many), share, Cases::new(shared));
    }
    guess.into_iter().for_each(|guess| searches.add_at(0, shares::GUESS, guess));
    searches
}

/// Searches whose models still lack the defined functions.
struct Defined<'a> {
    searches: Rotation<'a>,
    definitions: Definitions,
}

impl<'a> Turns<'a> for Defined<'a> {
    fn turn(&mut self, context: &mut Context<'a>, effort: u64) -> Result<Option<Verdict>, Reason> {
        let mut verdict = self.searches.turn(context, effort)?;
        if let Some(Verdict::Sat(model)) = &mut verdict
            && !self.definitions.is_empty()
            && self.definitions.complete(context.terms.under(model).to_mut(), model).is_none()
        {
            let why = Reason::Incomplete("a function of the model has no term".into());
            return self.moves_on(context, why).map(|()| None);
        }
        Ok(verdict)
    }

    fn moves_on(&mut self, context: &mut Context<'a>, why: Reason) -> Result<(), Reason> {
        self.searches.moves_on(context, why)
    }

    fn quarters(&self) -> Option<u64> {
        self.searches.quarters()
    }
}
