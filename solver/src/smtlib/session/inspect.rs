//! The commands that ask about the assertions and the last check.

use super::Session;
use super::check::LastCheck;
use crate::check::{Options, Verdict};
use crate::limits::{Stop, meter};
use crate::print::{self, Valued, list};
use crate::recheck::unsat_core;
use crate::smtlib::elaborate::Meaning;
use crate::smtlib::failure::Result;
use crate::smtlib::read::{Sexpr, text};
use crate::term::{Model, Sort, Term};
use crate::{Error, engine};

impl Session<'_> {
    pub(super) fn model(&self, command: Sexpr) -> Result<&Model> {
        match &self.last {
            Some(LastCheck { verdict: Verdict::Sat(model), .. }) => Ok(model),
            Some(LastCheck { candidate: Some(model), .. }) => Ok(model),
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
        let callable = self.scope.names.iter().filter_map(|(name, meaning)| {
            matches!(meaning, Meaning::Member(_) | Meaning::Function(_)).then_some(name)
        });
        print::model(terms, model, symbols, callable)
    }

    pub(super) fn get_model(&mut self, command: Sexpr) -> Result<()> {
        command.parts::<1>("(get-model)")?;
        self.say(self.model_text(self.model(command)?));
        Ok(())
    }

    /// The value of `term` as text, unless `stop` comes first.
    fn spell_value(&self, term: Term, stop: &Stop, place: Sexpr) -> Result<String> {
        let (terms, model) = (&self.scope.terms, self.model(place)?);
        let options = Options { stop: stop.clone(), ..self.engine_options().quiet() };
        let value = engine::value(terms, model, term, &options).map_err(|why| place.fail(why))?;
        meter::until(stop, || Valued(&value, terms.sort(term)).to_string())
            .map_err(|why| place.fail(Error::Limit(format!("the value was not printed: {why}"))))
    }

    fn value_text(&mut self, expr: Sexpr, stop: &Stop) -> Result<String> {
        let mark = self.scope.mark();
        let term = self.scope.query(expr)?;
        let text = self.spell_value(term, stop, expr)?;
        self.scope.restore(mark);
        Ok(text)
    }

    /// Runs a command about the model, which gets the time of a check.
    pub(super) fn inspect(
        &mut self,
        command: Sexpr,
        reply: fn(&mut Self, Sexpr, &Stop) -> Result<String>,
    ) -> Result<()> {
        let reply = reply(self, command, &self.stop());
        self.restart_clock();
        reply.map(|reply| self.say(reply))
    }

    pub(super) fn get_value(&mut self, command: Sexpr, stop: &Stop) -> Result<String> {
        let [_, exprs] = command.parts("(get-value (term ...))")?;
        self.model(command)?;
        let pair = |expr| Ok(format!("({expr} {})", self.value_text(expr, stop)?));
        Ok(list(exprs.list()?.map(pair).collect::<Result<Vec<_>>>()?))
    }

    /// Z3's `(eval term option ...)`. Models are complete anyway, so no option matters.
    pub(super) fn eval(&mut self, command: Sexpr, stop: &Stop) -> Result<String> {
        let expr = command.items().nth(1).ok_or_else(|| command.expected("(eval term)"))?;
        self.value_text(expr, stop)
    }

    pub(super) fn get_assignment(&mut self, command: Sexpr, stop: &Stop) -> Result<String> {
        command.parts::<1>("(get-assignment)")?;
        self.model(command)?;
        let mut pairs = Vec::new();
        for (name, meaning) in self.scope.names.iter() {
            if let Meaning::Label(term) = *meaning
                && *self.scope.terms.sort(term) == Sort::Bool
            {
                let value = self.spell_value(term, stop, command)?;
                pairs.push(format!("({} {value})", print::Symbol(&text(name))));
            }
        }
        Ok(list(pairs))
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

    /// The assertions that no core lists, and the formulas that one may list, with their names.
    fn core_candidates(&self, with_names: bool) -> (Vec<Term>, Vec<Term>, Vec<String>) {
        let (mut fixed, mut named) = (Vec::new(), Vec::new());
        for (index, &assertion) in self.stack.assertions.iter().enumerate() {
            match self.stack.names.get(&index) {
                Some(name) if with_names => named.push((assertion, name.clone())),
                _ => fixed.push(assertion),
            }
        }
        let assumed = self.last.iter().flat_map(|last| last.assumptions.clone());
        let (candidates, names) = named.into_iter().chain(assumed).unzip();
        (fixed, candidates, names)
    }

    /// The core of the last `unsat` that takes no search.
    pub fn whole_core(&self, with_names: bool) -> String {
        list(self.core_candidates(with_names).2)
    }

    /// The assumptions that are needed for `unsat` and, if `with_names`, the named assertions.
    pub(super) fn get_unsat_core(&mut self, command: Sexpr, with_names: bool) -> Result<()> {
        command.parts::<1>("(get-unsat-core) or (get-unsat-assumptions)")?;
        let Some(LastCheck { verdict: Verdict::Unsat, time, .. }) = &self.last else {
            return Err(command.fail(Error::NoCore));
        };
        let (fixed, candidates, names) = self.core_candidates(with_names);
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
        self.say(list(core.into_iter().map(|index| &names[index])));
        self.restart_clock();
        Ok(())
    }
}
