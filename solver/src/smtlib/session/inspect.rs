//! The commands that ask about the assertions and the last check.

use super::Session;
use super::check::LastCheck;
use crate::check::{Options, Verdict};
use crate::print::{self, Valued, list};
use crate::recheck::unsat_core;
use crate::smtlib::elaborate::Meaning;
use crate::smtlib::failure::Result;
use crate::smtlib::read::{Sexpr, text};
use crate::term::{Model, Sort, Term};
use crate::{Error, language};

impl Session<'_> {
    fn model(&self, command: Sexpr) -> Result<&Model> {
        match &self.last {
            Some(LastCheck { verdict: Verdict::Sat(model), .. }) => Ok(model),
            _ => Err(command.fail(Error::NoModel)),
        }
    }

    pub(super) fn model_text(&self, model: &Model) -> String {
        let terms = &self.scope.terms;
        let symbols = self.scope.names.iter().filter_map(|(_, meaning)| match *meaning {
            Meaning::Function(symbol) => terms.unfolding(symbol).is_none().then_some(symbol),
            Meaning::Constant(term) => terms.as_var(term),
            _ => None,
        });
        print::model(terms, model, symbols)
    }

    pub(super) fn get_model(&mut self, command: Sexpr) -> Result<()> {
        command.parts::<1>("(get-model)")?;
        self.say(self.model_text(self.model(command)?));
        Ok(())
    }

    fn value_text(&mut self, expr: Sexpr) -> Result<String> {
        let mark = self.scope.mark();
        let term = self.scope.whole_term(expr)?;
        let terms = &self.scope.terms;
        let value =
            language::value_of(terms, self.model(expr)?, term).map_err(|why| expr.fail(why))?;
        let text = Valued(&value, terms.sort(term)).to_string();
        self.scope.restore(mark);
        Ok(text)
    }

    pub(super) fn get_value(&mut self, command: Sexpr) -> Result<()> {
        let [_, exprs] = command.parts("(get-value (term ...))")?;
        self.model(command)?;
        let pairs = exprs.list()?.map(|expr| Ok(format!("({expr} {})", self.value_text(expr)?)));
        let pairs = pairs.collect::<Result<Vec<_>>>()?;
        self.say(list(pairs));
        Ok(())
    }

    /// Z3's `(eval term option ...)`. Models are complete anyway, so no option matters.
    pub(super) fn eval(&mut self, command: Sexpr) -> Result<()> {
        let expr = command.items().nth(1).ok_or_else(|| command.expected("(eval term)"))?;
        self.value_text(expr).map(|value| self.say(value))
    }

    pub(super) fn get_assignment(&mut self, command: Sexpr) -> Result<()> {
        command.parts::<1>("(get-assignment)")?;
        let (terms, model) = (&self.scope.terms, self.model(command)?);
        let mut pairs = Vec::new();
        for (name, meaning) in self.scope.names.iter() {
            if let Meaning::Label(term) = *meaning
                && *terms.sort(term) == Sort::Bool
            {
                let value =
                    language::value_of(terms, model, term).map_err(|why| command.fail(why))?;
                pairs.push(format!(
                    "({} {})",
                    print::Symbol(&text(name)),
                    Valued(&value, &Sort::Bool)
                ));
            }
        }
        self.say(list(pairs));
        Ok(())
    }

    pub(super) fn get_assertions(&mut self, command: Sexpr) -> Result<()> {
        command.parts::<1>("(get-assertions)")?;
        let spell = |(index, &term)| match self.stack.sources.get(&index) {
            Some(source) => Ok(source.clone()),
            None => print::term(&self.scope.terms, term).map_err(|error| command.fail(error)),
        };
        let texts =
            self.stack.assertions.iter().enumerate().map(spell).collect::<Result<Vec<_>>>()?;
        self.say(list(texts));
        Ok(())
    }

    /// The assumptions that are needed for `unsat` and, if `with_names`, the named assertions.
    pub(super) fn get_unsat_core(&mut self, command: Sexpr, with_names: bool) -> Result<()> {
        command.parts::<1>("(get-unsat-core) or (get-unsat-assumptions)")?;
        let Some(LastCheck { verdict: Verdict::Unsat, assumptions, time }) = &self.last else {
            return Err(command.fail(Error::NoCore));
        };
        let (mut fixed, mut named) = (Vec::new(), Vec::new());
        for (index, &assertion) in self.stack.assertions.iter().enumerate() {
            match self.stack.names.get(&index) {
                Some(name) if with_names => named.push((assertion, name)),
                _ => fixed.push(assertion),
            }
        }
        let assumed = assumptions.iter().map(|(term, text)| (*term, text));
        let (candidates, names): (Vec<Term>, Vec<_>) = named.into_iter().chain(assumed).unzip();
        let (options, stop) = (self.engine_options(), self.stop());
        let core = self.script.canceller.during(stop, |stop| {
            unsat_core(
                &mut self.scope.terms,
                &fixed,
                &candidates,
                *time,
                Options { stop, ..options },
            )
        });
        self.say(list(core.into_iter().map(|index| names[index])));
        self.restart_clock();
        Ok(())
    }
}
