//! Which search runs next, and with what effort. The searches take turns until one decides.
//!
//! Effort is counted in Z3's resource units, so the turns are the same on every run.

mod budgets;
mod context;
mod dives;
mod essence;
mod ground;
mod induction;
mod instances;
mod plain;
mod refinement;
mod specialists;
mod turns;

pub use context::Context;
pub use ground::{Presolved, presolve};

use crate::check::{Stage, Verdict};
use crate::limits::Reason;
use crate::prepare::{self, Problem};
use crate::term::{Features, Term};
use essence::Essence;
use induction::ByInduction;
use instances::Instances;
use plain::Plain;
use specialists::Specialists;
use turns::{Entry, Gate, Role, gated_turn, take_turns};

const FIRST_EFFORT: u64 = 100_000;

/// `presolved` is what the presolver made of `assertions`, if it has seen them.
pub fn decide<M>(
    context: &mut Context,
    assertions: &[Term],
    presolved: Option<Presolved>,
    gate: Gate<M>,
) -> Result<Verdict<M>, Reason> {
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
    let is_ground = problem.universals.is_empty();
    let mut own = Instances::new(context, assertions, problem, powers, presolved);
    match gated_turn(context, &mut own, 0, gate) {
        Ok(Some(verdict)) => return Ok(verdict),
        Err(reason) if reason.is_limit() => return Err(reason),
        // It fails again in its next turn, and the others get theirs.
        Ok(None) | Err(_) => {}
    }
    let config = &options.config;
    let has_use = has_powers && (config.words || config.linear_powers || config.exponent_induction);
    let essence = has_use.then(|| {
        let ground = own.formulas(context);
        Essence::new(context, assertions, &ground)
    });
    // A verifier's large goal more often lacks an instance than an argument.
    let essence = essence.flatten().filter(|essence| is_ground || essence.has_few_choices(context));
    let mut inductions = essence.as_ref().map_or_else(Vec::new, |it| ByInduction::all(context, it));
    if inductions.iter_mut().any(|induction| induction.refutes_quickly(context)) {
        context.credit(Stage::Presolve);
        return Ok(Verdict::Unsat);
    }
    let mut entries = vec![Entry::new(own, 4, Role::General)];
    if config.plain_z3 {
        entries
            .insert(usize::from(has_powers), Entry::new(Plain::new(assertions), 4, Role::General));
    }
    if let Some(essence) = &essence {
        let (at, quarters) =
            if essence.has_few_choices(context) { (1, 16) } else { (entries.len(), 2) };
        entries.insert(at, Entry::new(Specialists(essence), quarters, Role::Specialist));
    }
    entries.extend(inductions.into_iter().map(|search| Entry::new(search, 1, Role::Aside)));
    // Without a power, Z3 is left alone until it gives up.
    take_turns(context, entries, if has_powers { FIRST_EFFORT } else { u64::MAX }, gate)
}
