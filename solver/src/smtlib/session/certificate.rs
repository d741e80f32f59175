//! `get-proof`, and the certificate that `--certificate` asks for after each answer.

use super::Session;
use super::check::LastCheck;
use crate::certify::{self, Lack};
use crate::check::Verdict;
use crate::language::Error;
use crate::smtlib::elaborate::{Meaning, SortMeaning};
use crate::smtlib::failure::Result;
use crate::smtlib::read::Sexpr;
use crate::term::Template;

/// The checker's allowance grows with the text, and definitions can make many terms of little text.
const MAX_DEFINITION: usize = 50_000;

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
        if !matches!(last.verdict, Verdict::Unknown(_)) {
            self.admit_script()?;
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

    /// Refuses what keeps the checker from following the script.
    fn admit_script(&self) -> std::result::Result<(), Lack> {
        let symbols = self.scope.terms.declarations();
        symbols.filter(|it| it.is_free() || it.is_bound()).try_for_each(certify::admit_symbol)?;
        self.scope.sorts.iter().try_for_each(|(name, _)| certify::admit_name(name))?;
        let is_vast = |meaning: &Meaning| matches!(meaning, Meaning::Definition(it) if it.size > MAX_DEFINITION);
        let is_recursive = self.scope.terms.definitions().next().is_some();
        Err(if self.has_failed {
            Lack::FailedCommand
        } else if !self.script.interpreted.is_empty() {
            Lack::Outside("a function that is read as exp")
        } else if is_recursive && self.settings.is_on(":global-declarations") {
            Lack::Outside("a recursive definition under `:global-declarations`")
        } else if self.scope.sorts.iter().any(|(_, meaning)| hides_a_sort(meaning)) {
            Lack::Outside("a `define-sort` with parameters")
        } else if self.scope.names.iter().any(|(_, meaning)| is_vast(meaning)) {
            Lack::TooLarge
        } else {
            return Ok(());
        })
    }
}

/// The checker takes each use of such a sort for a new one, which is harmless in other theories.
fn hides_a_sort(meaning: &SortMeaning) -> bool {
    matches!(meaning, SortMeaning::Defined { arity: 1.., body }
        if !matches!(**body, Template::Array(..) | Template::Member(..)))
}
