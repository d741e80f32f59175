//! Z3 on the problem as the client wrote it, so that nothing is lost that Z3 decides quickly.

use super::context::{Context, Turns};
use crate::backend::{self, Procedure, Reading, Reply, Strategy};
use crate::check::{Stage, Verdict};
use crate::limits::Reason;
use crate::term::Term;

pub struct Plain {
    assertions: Vec<Term>,
}

impl Plain {
    pub fn new(assertions: &[Term]) -> Self {
        Self { assertions: assertions.to_vec() }
    }
}

impl<'a> Turns<'a> for Plain {
    /// Each turn starts over, since a second call would leave Z3's tactics out.
    fn turn(&mut self, context: &mut Context<'a>, effort: u64) -> Result<Option<Verdict>, Reason> {
        let options = context.options;
        let budget = u32::try_from(effort).ok();
        let strategy =
            Strategy { procedure: Procedure::Plain, reading: Reading::Native, seed: 0, budget };
        options.recorder.timed(Stage::Z3, || {
            let mut backend = context.backend(strategy)?;
            let terms = &*context.terms;
            backend.assert(terms, &self.assertions);
            let verdict = match backend.check(terms, &[])? {
                Reply::Unsat => Verdict::Unsat,
                Reply::Sat(mut candidate) => {
                    let mut roots = self.assertions.clone();
                    roots.extend(terms.needed_definitions(&roots).iter().map(|&(_, axiom)| axiom));
                    let model = candidate.model(terms, &terms.subterms(&roots, |_| true));
                    Verdict::Sat(
                        model.ok_or(Reason::Incomplete("Z3's model is unreadable".into()))?,
                    )
                }
                Reply::Unknown(why) if budget.is_some() && backend::is_out_of_budget(&why) => {
                    return Ok(None);
                }
                Reply::Unknown(why) => return Err(Reason::Incomplete(why)),
                Reply::Guess(_) => {
                    return Err(Reason::Incomplete("Z3 cannot confirm its model".into()));
                }
            };
            context.credit(Stage::Z3);
            context.lemmas.clear();
            Ok(Some(verdict))
        })
    }
}
