//! Ever longer turns for the presolver's search on words or on linear systems.

use super::context::{Context, Turns};
use super::simplified::Simplified;
use crate::check::{Stage, Verdict};
use crate::limits::{Reason, meter};
use crate::presolve::{self, Attempt, WORK_PER_EFFORT};
use std::rc::Rc;

pub struct Specialist(pub Rc<Simplified>, pub Attempt);

impl<'a> Turns<'a> for Specialist {
    /// Each turn starts over. One that ends early has nothing more to find.
    fn turn(&mut self, context: &mut Context<'a>, effort: u64) -> Result<Option<Verdict>, Reason> {
        if effort == 0 {
            return Ok(None);
        }
        let (work, start) = (effort.saturating_mul(WORK_PER_EFFORT).min(1 << 60), meter::spent());
        let schedule = [(self.1, work)];
        context.options.check_effort()?;
        let size = context.terms.len();
        let verdict =
            match presolve::run(context.terms, self.0.formulas(), context.options, &schedule) {
                Err(_) => Some(Verdict::Unsat),
                Ok(rest) if rest.formulas.is_empty() => {
                    let model = rest.model(context.terms);
                    let verdict = model.and_then(|model| self.0.verdict(context, model));
                    Some(
                        verdict.ok_or_else(|| {
                            Reason::Incomplete("a model was not confirmed".into())
                        })?,
                    )
                }
                Ok(_) if meter::spent() - start < work / 2 => {
                    return Err(Reason::Incomplete("the presolver leaves a case open".into()));
                }
                Ok(_) => None,
            };
        context.terms.truncate(size);
        if verdict.is_some() {
            context.credit(Stage::Presolve);
            context.lemmas.clear();
        }
        Ok(verdict)
    }
}
