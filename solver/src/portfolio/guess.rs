//! One quick model of the ground part, with all functions left at their defaults. Many a small
//! problem with axioms needs no more.

use super::context::{Context, Turns};
use crate::check::{Stage, Verdict};
use crate::limits::Reason;
use crate::presolve;
use crate::quantifiers::Problem;
use crate::term::{Features, Term};

const MAX_FORMULAS: usize = 32;

pub struct Guess(Vec<Term>);

impl Guess {
    /// Under patterns alone, a verifier would be shown the model if the gate rejects it.
    pub fn new(context: &Context, problem: &Problem) -> Option<Self> {
        let has_function = |body| context.terms.has(body, Features::FOREIGN);
        let is_of_use = context.options.config.presolve
            && context.options.takes_instances_from_models()
            && problem.ground.len() <= MAX_FORMULAS
            && problem.universals.iter().any(|universal| has_function(universal.body));
        is_of_use.then(|| Self(problem.ground.clone()))
    }
}

impl<'a> Turns<'a> for Guess {
    fn turn(&mut self, context: &mut Context<'a>, _: u64) -> Result<Option<Verdict>, Reason> {
        let rest = presolve::run(context.terms, &self.0, context.options, presolve::QUICK_ATTEMPT);
        let verdict = match rest {
            Ok(rest) => rest.model(context.terms).map(Verdict::Sat),
            Err(_) => Some(Verdict::Unsat),
        };
        context.credit(Stage::Presolve);
        verdict.map(Some).ok_or_else(|| Reason::Incomplete("there is no easy model".into()))
    }
}
