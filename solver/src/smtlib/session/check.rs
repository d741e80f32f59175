//! `check-sat` and `check-sat-assuming`, with all that options print after the answer.

use super::{Session, option_names};
use crate::check::{Lemmas, Log, Options, Statistics, Verdict};
use crate::confirm::Confirmed;
use crate::limits::Stop;
use crate::recheck::{prefer_zero_powers, search_small_exponents};
use crate::smtlib::failure::Result;
use crate::smtlib::read::Sexpr;
use crate::term::{Evaluator, Model, Term};
use crate::{Error, Reason, print};
use std::borrow::Cow;
use std::io::Write;
use std::sync::Arc;
use std::time::{Duration, Instant};

pub struct LastCheck {
    pub verdict: Verdict<Confirmed>,
    /// Each assumption with its text.
    pub assumptions: Vec<(Term, String)>,
    pub time: Duration,
    /// After `unknown`, a model that is not confirmed.
    pub candidate: Option<Model>,
}

impl Session<'_> {
    pub(super) fn check_sat(&mut self, command: Sexpr) -> Result<()> {
        self.has_checked = true;
        let assumptions = self.read(command, |session| session.assumptions(command))?;
        let mut formulas = Cow::from(&self.stack.assertions);
        for (assumption, _) in &assumptions {
            formulas.to_mut().push(*assumption);
        }
        let started = Instant::now();
        let mut stop = self.stop();
        stop.deadline = stop.deadline.into_iter().chain(self.reading.deadline).min();
        let mut options = self.engine_options();
        options.keep_lemmas = self.script.print_lemmas;
        let (outcome, needs_other_zero_power) = self.script.canceller.during(stop, |stop| {
            let (terms, options) = (&mut self.scope.terms, Options { stop, ..options });
            let mut outcome = self.series.check(terms, &formulas, &options);
            let differs = match &mut outcome.verdict {
                Verdict::Sat(model) => {
                    prefer_zero_powers(terms, &formulas, model, started.elapsed(), &options)
                }
                _ => false,
            };
            (outcome, differs)
        });
        self.effort += outcome.statistics.effort();
        let time = started.elapsed();

        let mut verdict = outcome.verdict;
        let mut result = Ok(());
        if let (Verdict::Unsat, Some(bound)) = (&verdict, self.script.validate_unsat) {
            match self.is_refuted(&formulas, bound) {
                Ok(false) => {}
                Ok(true) => {
                    let fault = "a bug in expsmt: validation found a model after `unsat`";
                    verdict = Verdict::Unknown(Reason::Incomplete(fault.into()));
                    result = Err(command.invalid(fault));
                }
                Err(reason) => self.warn(command, format_args!("`unsat` not validated: {reason}")),
            }
        }
        match &verdict {
            Verdict::Sat(_) if self.stack.is_incomplete => {
                let cause = "an assertion failed, and the others have a model";
                self.warn(command, cause);
                verdict = Verdict::Unknown(Reason::Incomplete(cause.into()));
            }
            Verdict::Unknown(Reason::BackendUnavailable(advice)) => {
                result = Err(command.invalid(advice));
            }
            _ => {}
        }
        if needs_other_zero_power {
            self.warn(command, "the model needs (** 0 n) with n < 0 to be other than 0, which Z3 5.5 takes it to be");
        }
        self.statistics = outcome.statistics;
        let candidate = outcome.candidate;
        self.answer(LastCheck { verdict, assumptions, time, candidate }, outcome.lemmas);
        result
    }

    /// Z3 also takes assumptions directly after `check-sat`.
    pub(super) fn assumptions(&mut self, command: Sexpr) -> Result<Vec<(Term, String)>> {
        let literals = match command.head() {
            b"check-sat" => command.arguments(),
            _ => command.parts::<2>("(check-sat-assuming (literal ...))")?[1].list()?,
        };
        literals.map(|expr| Ok((self.scope.formula(expr)?, expr.to_string()))).collect()
    }

    pub(super) fn answer_unread(&mut self, reason: Reason) {
        (self.has_checked, self.statistics) = (true, Statistics::default());
        let (verdict, (assumptions, time, candidate)) =
            (Verdict::Unknown(reason), Default::default());
        self.answer(LastCheck { verdict, assumptions, time, candidate }, None);
    }

    fn answer(&mut self, check: LastCheck, lemmas: Option<Lemmas>) {
        self.reply += match check.verdict {
            Verdict::Sat(_) => "sat\n",
            Verdict::Unsat => "unsat\n",
            Verdict::Unknown(_) => "unknown\n",
        };
        (self.last, self.sequel) = (Some(check), Some(lemmas));
    }

    /// Says what options print after an answer, if one was just given.
    pub fn follow_answer(&mut self) -> std::result::Result<(), Error> {
        let Some(lemmas) = self.sequel.take() else { return Ok(()) };
        if let Some(LastCheck { verdict: Verdict::Sat(model), .. }) = &self.last
            && self.script.print_models
        {
            self.say(self.model_text(model));
        }
        if self.script.print_statistics {
            self.say(self.statistics_text());
        }
        lemmas.map_or(Ok(()), |lemmas| self.say_lemmas(lemmas))?;
        self.certificate = self.script.certificate.is_some().then(|| self.certificate());
        self.restart_clock();
        Ok(())
    }

    fn say_lemmas(&mut self, mut lemmas: Lemmas) -> std::result::Result<(), Error> {
        lemmas.by_kind.sort_by_key(|&(kind, _)| kind);
        let mut text = String::from("(lemmas");
        for group in lemmas.by_kind.chunk_by(|left, right| left.0 == right.0) {
            text += &format!("\n  ({}", group[0].0);
            for &(_, lemma) in group {
                text += &format!("\n    {}", print::term(&lemmas.terms, lemma)?);
            }
            text += ")";
        }
        self.say(text + ")");
        Ok(())
    }

    /// Whether `formulas` have a model with exponents up to `bound`.
    fn is_refuted(&self, formulas: &[Term], bound: u16) -> std::result::Result<bool, Reason> {
        let terms = &self.scope.terms;
        let search = |stop: Stop| match search_small_exponents(terms, formulas, bound, stop) {
            Verdict::Sat(model) => {
                Ok(Evaluator::new(&terms.under(&model), &model).all(formulas) != Ok(false))
            }
            Verdict::Unsat => Ok(false),
            Verdict::Unknown(reason) => Err(reason),
        };
        self.script.canceller.during(self.stop(), search)
    }

    pub(super) fn engine_options(&self) -> Options {
        let to_stderr = || Arc::new(|line: &str| _ = writeln!(std::io::stderr(), "{line}")) as Log;
        let log = self.script.log.then(to_stderr);
        let given = self.script.z3_options.iter();
        let given = given.map(|(name, value)| (option_names::for_z3(name), value.clone()));
        let z3_options = given.chain(self.settings.for_z3()).collect();
        let max_effort =
            self.settings.max_effort.or(self.script.max_effort).filter(|&most| most > 0);
        Options {
            config: self.script.config.clone(),
            log,
            max_effort,
            seed: self.script.seed,
            z3_options,
            ..Options::default()
        }
    }
}
