//! Which search runs next, and with what effort. The searches take turns until one decides.
//!
//! Effort is counted in Z3's resource units, so the turns are the same on every run.

mod budgets;
mod cases;
mod completion;
mod context;
mod dives;
mod floats;
mod ground;
mod guided;
mod induction;
mod judge;
mod plain;
mod real_powers;
mod refinement;
mod relaxation;
mod shares;
mod simplified;
mod specialists;
mod turns;

pub use context::Context;
pub use ground::{Presolved, presolve};

use crate::check::Verdict;
use crate::definitions::{self, Definitions};
use crate::limits::Reason;
use crate::preprocess;
use crate::quantifiers::{Instances, Kind, Problem};
use crate::term::{Features, Model, Term};
use cases::Cases;
use context::Turns;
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
    let (own, has_powers) = own_searches(context, assertions, presolved);
    let mut all = Rotation::default();
    all.add(shares::REFINEMENT, own);
    if context.options.config.plain_z3 {
        // Without a power, Z3 is left alone until it gives up.
        let share = shares::Share {
            quarters: if has_powers { shares::PLAIN_Z3.quarters } else { 1 << 32 },
            ..shares::PLAIN_Z3
        };
        all.add_at(usize::from(has_powers), share, Plain::new(assertions));
    }
    let mut quarter: u64 = 0;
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

/// They work on the problem with its definitions written out. It tells whether that has a power.
fn own_searches<'a>(
    context: &mut Context<'a>,
    assertions: &[Term],
    presolved: Option<Presolved>,
) -> (Defined<'a>, bool) {
    let (terms, options) = (&mut *context.terms, context.options);
    let config = &options.config;
    let written = Problem::new(terms, assertions, config);
    let definitions = definitions::recognise(terms, &written, options);
    let problem = match config.instances {
        true => definitions.applied(terms, written),
        false => definitions.applied_to_ground(terms, written),
    };
    let is_unchanged =
        problem.universals.is_empty() && problem.ground == preprocess::lowered(terms, assertions);
    let has_powers = problem.has_any(terms, Features::EXP);
    let is_combined = config.combine && problem.has_any(terms, Features::FOREIGN);
    let has_axioms = problem.universals.iter().any(|it| it.kind != Kind::Law);
    let shared = Rc::new(RefCell::new(Instances::new(terms, problem, options)));
    let mut searches = Rotation::default();
    if is_combined && config.presolve {
        let share = match options.takes_instances_from_models() {
            true => shares::RELAXATION,
            false => shares::RELAXATION_UNDER_PATTERNS,
        };
        searches.add(share, Relaxation::new(shared.clone()));
    }
    if is_combined {
        let share = if has_axioms { shares::Share { quarters: crate::config::knob("CQ", 32), ..shares::CASES_AMONG_AXIOMS } } else { shares::CASES };
        searches.add_at(0, share, Cases::new(shared.clone()));
    }
    let presolved = presolved.filter(|_| is_unchanged);
    searches.add(shares::REFINEMENT, Guided::new(shared, presolved));
    (Defined { searches, definitions }, has_powers)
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
