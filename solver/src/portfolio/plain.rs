//! Z3 on the problem as the client wrote it, so that nothing is lost that Z3 decides quickly.

use super::context::{Context, Turns};
use super::floats::defined_conversions;
use crate::backend::{self, Procedure, Reading, Reply, Strategy};
use crate::check::{Stage, Verdict};
use crate::limits::Reason;
use crate::term::Term;

pub struct Plain {
    assertions: Vec<Term>,
    /// The assertions ask more than the client did, so only a model counts.
    is_narrowed: bool,
}

impl Plain {
    pub fn new(assertions: &[Term]) -> Self {
        Self { assertions: assertions.to_vec(), is_narrowed: false }
    }

    pub fn narrowed(assertions: Vec<Term>) -> Self {
        Self { assertions, is_narrowed: true }
    }
}

impl<'a> Turns<'a> for Plain {
    /// Each turn starts over, since a second call would leave Z3's tactics out.
    fn turn(&mut self, context: &mut Context<'a>, effort: u64) -> Result<Option<Verdict>, Reason> {
        if effort == 0 {
            return Ok(None);
        }
        let options = context.options;
        let budget = u32::try_from(effort).ok();
        let strategy =
            Strategy { procedure: Procedure::Plain, reading: Reading::Native, seed: 0, budget };
        options.recorder.timed(Stage::Z3, || {
            let mut backend = context.backend(strategy)?;
            let terms = &*context.terms;
            backend.assert(terms, &self.assertions);
            let verdict = match backend.check(terms, &[])? {
                Reply::Unsat if self.is_narrowed => {
                    return Err(Reason::Incomplete("a model needs an unspecified float".into()));
                }
                Reply::Unsat => Verdict::Unsat,
                // Under patterns alone Z3 has nothing better, and a verifier wants to see it.
                Reply::Guess(_) if options.takes_instances_from_models() => {
                    return Err(Reason::Incomplete("Z3 cannot confirm its model".into()));
                }
                Reply::Sat(mut candidate) | Reply::Guess(mut candidate) => {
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
            };
            context.credit(Stage::Z3);
            context.lemmas.clear();
            Ok(Some(verdict))
        })
    }

    /// A model cannot say what an unspecified conversion of a float gives, so it must do without.
    fn moves_on(&mut self, context: &mut Context<'a>, why: Reason) -> Result<(), Reason> {
        let conditions = defined_conversions(context.terms, &self.assertions);
        let is_new = !self.is_narrowed && !conditions.is_empty();
        self.is_narrowed = true;
        self.assertions.extend(conditions);
        if is_new { Ok(()) } else { Err(why) }
    }
}
