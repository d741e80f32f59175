//! Decides problems without Z3 where a bounded effort can, and shrinks the others.

mod components;
mod goal;
mod induction;
mod journal;
mod projection;
mod quotients;
mod residual;
mod rules;
mod search;
mod sieve;
mod slicing;
mod strengthen;
#[cfg(test)]
mod tests;

pub use goal::Goal;
pub use induction::{Induction, inductions};
pub use quotients::with_quotients;
pub use residual::Residual;
pub use slicing::Slicer;

use crate::algebra::{Algebra, Conflict};
use crate::check::{Options, Stage};
use crate::config::Config;
use crate::limits::meter;
use crate::term::{Features, Term, Terms};
use journal::Journal;
use search::{
    Dive, Found, digits, exhaustion, explore, large_moduli, linear_powers, narrow_words, words,
};

/// The work that simplifying may take, and how much more for each term of the input.
const SIMPLIFY_WORK: u64 = 2_000_000;
const SIMPLIFY_WORK_PER_TERM: u64 = 400;

/// However small its allowance, an attempt gets enough to pass once over a large part.
const WORK_PER_FACT: u64 = 2_000;

/// This much work takes about as long as one of Z3's resource units.
pub const WORK_PER_EFFORT: u64 = 40;

/// A search for a model or a refutation of one part.
#[derive(Clone, Copy)]
pub enum Attempt {
    Dive(Dive),
    Words,
    NarrowWords,
    Digits,
    Exhaustion,
    LargeModuli,
    LinearPowers,
    /// The same, only for three variables or more, one base and no remainder. Else dives are quicker.
    PlainLinearPowers,
}

/// The attempts that each independent part gets in turn, with the work allowed for each.
pub type Schedule = [(Attempt, u64)];

const fn dive(thorough: bool, tries: u32) -> Attempt {
    Attempt::Dive(Dive { thorough, tries })
}

pub const QUICK_ATTEMPT: &Schedule = &[(dive(false, 2), 50_000)];
/// The other attempts have nothing to say until the operators are encoded.
pub const ON_BITWISE: &Schedule = &[(Attempt::NarrowWords, 20_000)];
pub const STEP_PROOF: &Schedule = &[(Attempt::Words, 100_000), (dive(true, 1), 300_000)];

/// The dives together cost about as much as starting Z3. The other attempts pass over a part that
/// is not of their kind.
pub const FIRST_ATTEMPT: &Schedule = &[
    (dive(false, 2), 200_000),
    (Attempt::NarrowWords, 20_000),
    (Attempt::Words, 2_500_000),
    (Attempt::Digits, 1_000_000),
    (Attempt::PlainLinearPowers, 2_500_000),
    (dive(true, 2), 1_000_000),
    (Attempt::LargeModuli, 40_000_000),
    (dive(true, 8), 300_000),
    (dive(true, 64), 300_000),
    (Attempt::Exhaustion, 3_000_000),
];

/// For one of many cases, of which most have a model.
pub const fn on_case(work: u64) -> [(Attempt, u64); 5] {
    [
        (dive(false, 2), work / 8),
        (dive(true, 2), work),
        (Attempt::Words, work),
        (Attempt::Digits, work),
        (Attempt::LinearPowers, work),
    ]
}

pub const SHORT_CASE: &Schedule = &on_case(300_000);

/// For problems that Z3 finds hard. The effort grows with `round`.
pub fn further_attempt(round: u32) -> [(Attempt, u64); 4] {
    let work = 10_000_000 << round.min(16);
    let [narrow, wide] = [3 + round, 256 << round.min(16)].map(|tries| dive(true, tries));
    [Attempt::Exhaustion, Attempt::Digits, narrow, wide].map(|attempt| (attempt, work))
}

impl Attempt {
    /// Nothing if it has nothing to say about `part`.
    fn run(self, algebra: &mut Algebra, journal: Journal, part: &Goal) -> Option<Found> {
        match self {
            Self::Dive(dive) => Some(explore(dive, algebra, journal, part.clone())),
            Self::NarrowWords => narrow_words::decide(algebra, part),
            Self::Words => words::decide(algebra, journal, part),
            Self::Digits => digits::decide(algebra, journal, part),
            Self::Exhaustion => exhaustion::decide(algebra, journal, part),
            Self::LargeModuli => large_moduli::reduce(algebra, journal, part),
            Self::LinearPowers => linear_powers::decide(algebra, journal, part, false),
            Self::PlainLinearPowers => linear_powers::decide(algebra, journal, part, true),
        }
    }
}

/// A model cannot be extended exactly past a quantifier.
pub fn applies(terms: &Terms, formulas: &[Term], config: &Config) -> bool {
    config.presolve && !terms.any_has(formulas, Features::BOUND_VARIABLE)
}

/// `formulas` have no `**`, and the presolver [`applies`] to them.
pub fn run(
    terms: &mut Terms,
    formulas: &[Term],
    options: &Options,
    schedule: &Schedule,
) -> Result<Residual, Conflict> {
    let journal = Journal::new(options);
    counted(options, Stage::Presolve, || run_with(terms, formulas, journal, schedule))
}

/// Runs `job`, whose work counts as effort and whose time counts for `stage`.
pub fn counted<T>(options: &Options, stage: Stage, job: impl FnOnce() -> T) -> T {
    let start = meter::spent();
    let result = options.recorder.timed(stage, job);
    let effort = (meter::spent() - start) / WORK_PER_EFFORT;
    options.recorder.update(|statistics| statistics.own_effort += effort);
    result
}

fn run_with(
    terms: &mut Terms,
    formulas: &[Term],
    journal: Journal,
    schedule: &Schedule,
) -> Result<Residual, Conflict> {
    let work = SIMPLIFY_WORK + SIMPLIFY_WORK_PER_TERM * terms.len() as u64;
    let (config, own) = (&journal.options.config, formulas.to_vec());
    let own = if config.words { with_quotients(terms, own) } else { own };
    let mut algebra = Algebra::new(terms, config);
    let mut whole = Goal::new(algebra.terms, own);
    let Some(settled) = algebra.with_allowance(work, |algebra| journal.settle(algebra, &mut whole))
    else {
        return Ok(Residual::new(&mut algebra, formulas.to_vec(), Vec::new()));
    };
    settled?;
    let reduced = algebra.with_allowance(work, |algebra| projection::reduced(algebra, &whole));
    let whole = reduced.transpose()?.flatten().unwrap_or(whole);
    let mut open = components::split(algebra.terms, &whole)?;
    let mut definitions = whole.definitions;
    for &(attempt, work) in schedule {
        for part in std::mem::take(&mut open) {
            let work = work.max(WORK_PER_FACT * part.facts.len() as u64);
            let found =
                algebra.with_allowance(work, |algebra| attempt.run(algebra, journal, &part));
            match found.flatten() {
                Some(Found::Refuted) => return Err(Conflict),
                Some(Found::Model(values)) => definitions.extend(values),
                Some(Found::Open(rest)) => open.push(*rest),
                None => open.push(part),
            }
        }
    }
    let formulas = open.iter().flat_map(|part| part.formulas(&mut algebra)).collect();
    definitions.extend(open.into_iter().flat_map(|part| part.definitions));
    Ok(Residual::new(&mut algebra, formulas, definitions))
}
