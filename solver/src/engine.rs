//! One check from start to end, within its limits.
//!
//! The caller's thread only does a bounded amount of metered work, which decides most problems.
//! All the rest runs on a thread that can be left behind.

use crate::check::{Lemmas, Options, Outcome, Verdict};
use crate::limits::{Reason, meter, worker};
use crate::portfolio::{self, Context, Presolved};
use crate::preprocess;
use crate::term::{Term, Terms};

/// About a tenth of a second. So no single step on the caller's thread takes longer than that.
const CALLERS_WORK: u64 = 8_000_000;

/// Decides the conjunction of `assertions`. The pool is left as it was.
pub fn check(terms: &mut Terms, assertions: &[Term], options: &Options) -> Outcome {
    let size = terms.len();
    let decide = || match presolve_briefly(terms, assertions, options) {
        Some(Presolved::Decided(verdict)) => Ok((verdict, None)),
        presolved => decide_on_worker(terms, assertions, options, presolved),
    };
    let result = options.stop.check().and_then(|()| meter::until(&options.stop, decide)?);
    terms.truncate(size);
    let (mut verdict, lemmas) = result.unwrap_or_else(|reason| (Verdict::Unknown(reason), None));
    let mut statistics = options.recorder.finish();
    match &mut verdict {
        Verdict::Sat(model) => model.forget_symbols_from(terms.symbol_count()),
        Verdict::Unknown(_) => statistics.decided_by = None,
        Verdict::Unsat => {}
    }
    Outcome { verdict, statistics, lemmas: options.keep_lemmas.then(|| lemmas.unwrap_or_default()) }
}

fn presolve_briefly(
    terms: &mut Terms,
    assertions: &[Term],
    options: &Options,
) -> Option<Presolved> {
    let has_axioms = terms.definitions().any(|(_, definition)| !definition.is_admissible);
    if has_axioms || !options.config.presolve || !meter::CAN_HALT {
        return None;
    }
    meter::within(CALLERS_WORK, || {
        let formulas = preprocess::lowered(terms, assertions);
        portfolio::presolve(&mut Context::new(terms, options), assertions, &formulas)
    })
}

fn decide_on_worker(
    terms: &Terms,
    assertions: &[Term],
    options: &Options,
    mut presolved: Option<Presolved>,
) -> Result<(Verdict, Option<Lemmas>), Reason> {
    let mut assertions = assertions.to_vec();
    let mut roots: Vec<&mut Term> = assertions.iter_mut().collect();
    if let Some(Presolved::Reduced(residual)) = &mut presolved {
        roots.extend(residual.roots());
    }
    let (mut terms, own_options) = (terms.extract(roots), options.clone());
    worker::run(&options.stop, move || {
        let mut context = Context::new(&mut terms, &own_options);
        let verdict = portfolio::decide(&mut context, &assertions, presolved)
            .unwrap_or_else(Verdict::Unknown);
        let by_kind = std::mem::take(&mut context.lemmas);
        drop(context);
        (verdict, own_options.keep_lemmas.then(|| Lemmas { terms, by_kind }))
    })
}
