//! One check from start to end, within its limits.
//!
//! The caller's thread only does a bounded amount of metered work, which decides most problems.
//! All the rest runs on a thread that can be left behind.

use crate::check::{Lemmas, Options, Stage, Statistics, Verdict};
use crate::confirm::{self, Confirmed, Review};
use crate::language::Error;
use crate::limits::{Reason, meter, worker};
use crate::portfolio::{self, Context, Presolved};
use crate::preprocess;
use crate::term::{Evaluator, Model, Sort, Term, Terms, Undetermined, Value};
use std::borrow::Cow;
use std::cell::OnceCell;

/// About a tenth of a second. So no single step on the caller's thread takes longer than that.
const CALLERS_WORK: u64 = 8_000_000;

pub struct Outcome {
    pub verdict: Verdict<Confirmed>,
    pub statistics: Statistics,
    pub lemmas: Option<Lemmas>,
    /// Under patterns alone, the first model that the gate rejected. Verifiers find the assertion
    /// that may fail by it.
    pub candidate: Option<Model>,
}

impl From<Verdict<Confirmed>> for Outcome {
    fn from(verdict: Verdict<Confirmed>) -> Self {
        Self { verdict, statistics: Statistics::default(), lemmas: None, candidate: None }
    }
}

/// Decides the conjunction of `assertions` and the pool's definitions. The pool is left as it was.
pub fn check(terms: &mut Terms, assertions: &[Term], options: &Options) -> Outcome {
    let (size, mut assertions) = (terms.len(), Cow::from(assertions));
    for (_, definition) in terms.definitions().filter(|(_, definition)| !definition.is_unfolded) {
        assertions.to_mut().push(definition.axiom);
    }
    let decide = || match presolve_briefly(terms, &assertions, options) {
        Some(Presolved::Decided(Verdict::Unsat)) => Ok(Verdict::Unsat.into()),
        Some(Presolved::Decided(Verdict::Sat(model))) => {
            confirm(terms, &assertions, &model, options).map(|model| Verdict::Sat(model).into())
        }
        presolved => decide_on_worker(terms, &assertions, options, presolved),
    };
    let result = options.stop.check().and_then(|()| meter::until(&options.stop, decide)?);
    terms.truncate(size);
    let mut outcome = result.unwrap_or_else(|reason| Verdict::Unknown(reason).into());
    outcome.statistics = options.recorder.finish();
    if matches!(outcome.verdict, Verdict::Unknown(_)) {
        outcome.statistics.decided_by = None;
    }
    let lemmas = options.keep_lemmas.then(|| outcome.lemmas.take().unwrap_or_default());
    Outcome { lemmas, ..outcome }
}

/// The result of `job`, if it takes little work.
fn briefly<T>(job: impl FnOnce() -> T) -> Option<T> {
    meter::CAN_HALT.then(|| meter::within(CALLERS_WORK, job))?
}

fn presolve_briefly(
    terms: &mut Terms,
    assertions: &[Term],
    options: &Options,
) -> Option<Presolved> {
    let presolve = || {
        let formulas = preprocess::lowered(terms, assertions);
        portfolio::presolve(&mut Context::new(terms, options), assertions, &formulas)
    };
    options.config.presolve.then(|| briefly(presolve))?
}

fn decide_on_worker(
    terms: &Terms,
    assertions: &[Term],
    options: &Options,
    mut presolved: Option<Presolved>,
) -> Result<Outcome, Reason> {
    let (mut assertions, symbol_count) = (assertions.to_vec(), terms.symbol_count());
    let mut roots: Vec<&mut Term> = assertions.iter_mut().collect();
    if let Some(Presolved::Reduced(residual)) = &mut presolved {
        roots.extend(residual.roots());
    }
    let (mut terms, own_options) = (terms.extract(roots), options.clone());
    worker::run(&options.stop, move || {
        let mut context = Context::new(&mut terms, &own_options);
        let first = OnceCell::new();
        let gate = |context: &Context, model: &Model| {
            if !own_options.takes_instances_from_models() {
                first.get_or_init(|| model.clone());
            }
            confirm::model(context.terms, &assertions, model, symbol_count, context.options)
        };
        let verdict = portfolio::decide(&mut context, &assertions, presolved, &gate)
            .unwrap_or_else(Verdict::Unknown);
        let by_kind = std::mem::take(&mut context.lemmas);
        drop(context);
        let mut candidate = first.into_inner().filter(|_| matches!(verdict, Verdict::Unknown(_)));
        candidate.iter_mut().for_each(|model| model.forget_symbols_from(symbol_count));
        let lemmas = own_options.keep_lemmas.then(|| Lemmas { terms, by_kind });
        Outcome { lemmas, candidate, ..verdict.into() }
    })
}

/// Takes a model that was found on the caller's thread through the gate.
pub fn confirm(
    terms: &Terms,
    assertions: &[Term],
    model: &Model,
    options: &Options,
) -> Result<Confirmed, Reason> {
    let symbol_count = terms.symbol_count();
    let review = || briefly(|| Review::new(terms, assertions, model, symbol_count));
    if let Some(review) = options.recorder.timed(Stage::Confirm, review)
        && let Ok(confirmed) = review?.without_proof(terms)
    {
        return Ok(confirmed);
    }
    let (mut assertions, model, own_options) =
        (assertions.to_vec(), model.clone(), options.clone());
    let terms = terms.extract(&mut assertions);
    worker::run(&options.stop, move || {
        confirm::model(&terms, &assertions, &model, symbol_count, &own_options)
    })?
}

/// The value of a term that a user asks for, with the sort that it has in the model.
pub fn value(
    terms: &Terms,
    model: &Model,
    mut term: Term,
    options: &Options,
) -> Result<(Value, Sort), Error> {
    let mut terms = Cow::Borrowed(terms);
    if !model.carriers.is_empty() {
        terms = Cow::Owned(terms.extract([&mut term]));
        terms.to_mut().carry(&model.carriers);
    }
    let terms = &*terms;
    if !terms.are_carried(&[term], &model.carriers) {
        let what = "an abstract value or a field of a sort that the model makes a datatype";
        return Err(Error::Unsupported(what.into()));
    }
    let is_outside = |&(element, number): &(Term, u32)| {
        model.universes.get(terms.sort(element)).is_some_and(|&size| number >= size)
    };
    if !model.universes.is_empty() && terms.elements(&[term]).iter().any(is_outside) {
        return Err(Error::Invalid("the model has no such element".into()));
    }
    let on_worker = || {
        let (mut term, model, own_options) = (term, model.clone(), options.clone());
        let terms = terms.extract([&mut term]);
        worker::run(&options.stop, move || match Evaluator::new(&terms, &model).value(term) {
            Err(Undetermined::Opaque) => confirm::value(&terms, &model, term, &own_options)
                .map(|value| value.ok_or(Undetermined::Opaque)),
            outcome => Ok(outcome),
        })?
    };
    let compute = || match briefly(|| Evaluator::new(terms, model).value(term)) {
        Some(Err(Undetermined::Opaque)) | None => on_worker(),
        Some(outcome) => Ok(outcome),
    };
    match meter::until(&options.stop, compute).and_then(|outcome| outcome) {
        Ok(Ok(value)) => Ok((value, terms.sort(term).clone())),
        Ok(Err(Undetermined::TooLarge)) => {
            Err(Error::Limit("the value is too large to compute".into()))
        }
        Ok(Err(Undetermined::Irrational)) => {
            Err(Error::Unsupported("powers that may be irrational".into()))
        }
        Ok(Err(Undetermined::Opaque)) => {
            Err(Error::Unsupported("a value that could not be proved".into()))
        }
        Err(reason) => Err(Error::Limit(format!("the value was not computed: {reason}"))),
    }
}
