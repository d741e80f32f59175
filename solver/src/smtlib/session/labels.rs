//! Z3's `(labels)`, by which Boogie and Dafny find the assertion that may fail. Without an answer
//! to it they report no error at all.

use super::Session;
use crate::language::Error;
use crate::limits::{Stop, meter};
use crate::smtlib::failure::Result;
use crate::smtlib::read::Sexpr;
use crate::term::{Evaluator, Model, Op, Set, Term, Terms};

impl Session<'_> {
    pub(super) fn labels(&mut self, command: Sexpr, stop: &Stop) -> Result<String> {
        command.parts::<1>("(labels)")?;
        let model = self.model(command)?;
        let reasons =
            meter::until(stop, || reasons(&self.scope.terms, &self.stack.assertions, model));
        let reasons = reasons.map_err(|why| command.fail(Error::Limit(why.to_string())))?;
        let shown = self.scope.signed_labels.iter().filter(|(case, _)| reasons.contains(case));
        Ok(format!("(labels{})", String::from_iter(shown.map(|(_, name)| format!(" {name}")))))
    }
}

/// The subformulas, with their truth values, by which `model` satisfies `assertions`. Of several
/// that would each do, only one counts, so that they show one path through a program.
fn reasons(terms: &Terms, assertions: &[Term], model: &Model) -> Set<(Term, bool)> {
    let (mut evaluator, mut found) = (Evaluator::new(terms, model), Set::default());
    let mut pending = Vec::from_iter(assertions.iter().map(|&assertion| (assertion, true)));
    while let Some((formula, truth)) = pending.pop() {
        if !found.insert((formula, truth)) {
            continue;
        }
        let args = terms.args(formula);
        match (terms.op(formula), truth) {
            (Op::Not, _) => pending.push((args[0], !truth)),
            (Op::And, true) | (Op::Or, false) => {
                pending.extend(args.iter().map(|&arg| (arg, truth)))
            }
            (Op::And | Op::Or, _) => {
                // One that evaluation cannot tell is the next best.
                let rank = |arg: &&Term| {
                    evaluator.truth(**arg).map_or(1, |own| 2 * u8::from(own != truth))
                };
                pending.extend(args.iter().min_by_key(rank).map(|&arg| (arg, truth)));
            }
            (Op::Ite, _) => {
                let condition = evaluator.truth(args[0]).unwrap_or(true);
                pending.extend([(args[0], condition), (args[2 - usize::from(condition)], truth)]);
            }
            _ => {}
        }
    }
    found
}
