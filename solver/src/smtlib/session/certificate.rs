//! `get-proof`, and the certificate that `--certificate` asks for after each answer.

use super::Session;
use super::check::LastCheck;
use crate::certify::{self, Lack};
use crate::check::Verdict;
use crate::language::Error;
use crate::smtlib::failure::Result;
use crate::smtlib::read::Sexpr;

impl Session<'_> {
    pub(super) fn get_proof(&mut self, command: Sexpr) -> Result<()> {
        command.parts::<1>("(get-proof)")?;
        let proof = match self.last {
            Some(LastCheck { verdict: Verdict::Unsat, .. }) => self.certificate(),
            _ => Err(Lack::NotRefuted),
        };
        self.reply += &proof.map_err(|lack| command.fail(Error::NoProof(lack.to_string())))?;
        self.restart_clock();
        Ok(())
    }

    /// The certificate of the last answer. The search for it has the limits of a check.
    pub(super) fn certificate(&mut self) -> std::result::Result<String, Lack> {
        let Some(last) = &self.last else { return Err(Lack::NoAnswer) };
        if !self.script.interpreted.is_empty() {
            return Err(Lack::Outside("a function that is read as exp"));
        }
        let assumptions = last.assumptions.iter().map(|(assumption, _)| assumption);
        let formulas = Vec::from_iter(self.stack.assertions.iter().chain(assumptions).copied());
        let terms = &self.scope.terms;
        self.script.canceller.during(self.stop(), |stop| match &last.verdict {
            Verdict::Unsat => certify::refutation(terms, &formulas, self.checks, &stop),
            Verdict::Sat(model) => {
                certify::model(terms, &formulas, model, &self.model_text(model), self.checks, &stop)
            }
            Verdict::Unknown(_) => Err(Lack::NoAnswer),
        })
    }
}
