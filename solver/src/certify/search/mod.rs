//! Looks for a refutation: it rewrites the facts of a case, and splits the case when that is stuck.
//!
//! Every deduction makes its steps at once. Only those that the last one rests on are printed.

mod case;
mod cuts;
mod divisibility;
mod equations;
mod induction;
mod instances;
mod lemmas;
mod logic;
mod matching;
mod moduli;
mod powers;
mod questions;
mod quotients;
mod residues;
mod samples;
mod subjects;

use super::forms::Id;
use super::proof::{Fact, Proof};
use crate::limits::{deep, meter};
use case::Case;

/// The work of each plan in the first round. It doubles in every round.
const FIRST_TURN: u64 = 5_000_000;
const ROUNDS: u32 = 6;
/// The splits on one path that the Boolean structure does not force.
const MAX_GUESSES: usize = 48;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Plan {
    /// Factor the powers, simplify the quotients, and split on what keeps that from going on.
    Rewrite,
    /// Leave the powers as they are, and cut off each point that gets one wrong.
    Cuts,
    /// `Rewrite`, for the least counterexample in the variable with this number.
    Induction(usize),
    /// `Rewrite`, with the powers replaced by their residues.
    Residues,
    /// `Rewrite`, with no numeral base factored, so that all of them can be ordered.
    WholeBases,
}

/// The case has no model, as this step shows.
struct Refuted(Fact);

/// Whether the case has changed.
type Progress = Result<bool, Refuted>;

struct Search<'p> {
    proof: &'p mut Proof,
    case: Case,
    plan: Plan,
    /// Later rounds reach further, and vary their choices.
    round: u32,
    rng: fastrand::Rng,
}

/// The step that claims `false`, if one is found.
pub fn refute(proof: &mut Proof, inputs: &[Fact]) -> Option<Fact> {
    let mut facts = inputs.to_vec();
    let mut plans =
        vec![Plan::Rewrite, Plan::Cuts, Plan::Induction(0), Plan::Residues, Plan::Induction(1)];
    plans.extend(powers::has_related_bases(proof, inputs).then_some(Plan::WholeBases));
    for round in 0..ROUNDS {
        if round == 1 {
            facts = lemmas::extend(proof, inputs);
        }
        for &plan in &plans {
            // A bad split is rarely recovered from, so the main plan starts over with other choices.
            let tries = if plan == Plan::Rewrite { 1 + round } else { 1 };
            let found = (0..tries)
                .find_map(|seed| attempt(proof, &facts, plan, (round, seed), FIRST_TURN << round));
            if found.is_some() {
                return found;
            }
        }
    }
    None
}

fn attempt(
    proof: &mut Proof,
    facts: &[Fact],
    plan: Plan,
    (round, seed): (u32, u32),
    work: u64,
) -> Option<Fact> {
    let (start, rng) = (proof.latest(), fastrand::Rng::with_seed((round << 8 | seed).into()));
    let mut search = Search { proof, case: Case::new(facts), plan, round, rng };
    let found = meter::within(work, || search.refute()).flatten();
    if found.is_none() {
        proof.forget_after(start);
    }
    found
}

impl Search<'_> {
    fn refute(&mut self) -> Option<Fact> {
        loop {
            let question = match self.advance() {
                Ok(question) => question?,
                Err(Refuted(contradiction)) => return Some(contradiction),
            };
            let (other_case, supposition) = (self.case.copy(), self.proof.suppose(question));
            self.case.pending.push(supposition);
            let contradiction = deep(|| self.refute())?;
            if self.proof.support(supposition, contradiction).first() != Some(&supposition) {
                return Some(contradiction);
            }
            self.case = other_case;
            self.case.pending.push(self.proof.discharge(supposition, contradiction));
        }
    }

    /// Deduces what it can, cheap things first, and gives the formula to split on.
    fn advance(&mut self) -> Result<Option<Id>, Refuted> {
        loop {
            self.propagate()?;
            if self.start_induction()? || self.solve_equations()? {
                continue;
            }
            self.relax()?;
            if self.decide_conditions()? {
                continue;
            } else if let Some(question) = self.quantified_choice() {
                return Ok(Some(question));
            } else if self.instantiate()
                || self.match_applications()
                || self.define_quotients()?
                || self.define_powers()?
            {
                continue;
            } else if let Some(question) = self.boolean_choice() {
                return Ok(Some(question));
            }
            let choice = match self.choose_residue() {
                Some(choice) => choice,
                None if self.reduce_comparisons()?
                    || self.rewrite_powers()?
                    || self.rewrite_quotients()? =>
                {
                    continue;
                }
                None if self.plan == Plan::Cuts => self.cut()?,
                None if self.plan != Plan::Residues => self.ask()?,
                None if self.reduce_bases()? => continue,
                None => self.reduce_modulo()?.map_or_else(|| self.ask(), Ok)?,
            };
            match choice {
                Choice::Again => {}
                Choice::Split(question) => return Ok(Some(question)),
                Choice::Stuck => return Ok(None),
            }
        }
    }
}

/// How to go on with a case.
enum Choice {
    /// Something was learned.
    Again,
    Split(Id),
    Stuck,
}
