//! One check from start to end, within its limits.
//!
//! The caller's thread only does a bounded amount of metered work, which decides most problems.
//! All the rest runs on a thread that can be left behind.

mod stages;

use crate::check::{Lemmas, Options, Outcome, Verdict};
use crate::limits::{Reason, meter, worker};
use crate::term::{Term, Terms};
use stages::{Progress, Stages};

/// About a tenth of a second. So no single step on the caller's thread takes longer than that.
const CALLERS_WORK: u64 = 8_000_000;

/// Decides the conjunction of `assertions`. The pool is left as it was.
pub fn check(terms: &mut Terms, assertions: &[Term], options: &Options) -> Outcome {
    let size = terms.len();
    let result = options
        .stop
        .check()
        .and_then(|()| meter::until(&options.stop, || decide(terms, assertions, options))?);
    terms.truncate(size);
    let (verdict, lemmas) = result.unwrap_or_else(|reason| (Verdict::Unknown(reason), None));
    let mut statistics = options.recorder.finish();
    if matches!(verdict, Verdict::Unknown(_)) {
        statistics.decided_by = None;
    }
    Outcome { verdict, statistics, lemmas: options.keep_lemmas.then(|| lemmas.unwrap_or_default()) }
}

fn decide(
    terms: &mut Terms,
    assertions: &[Term],
    options: &Options,
) -> Result<(Verdict, Option<Lemmas>), Reason> {
    let presolve = || Stages::new(terms, assertions, options).presolve();
    let mut progress = meter::CAN_HALT.then(|| meter::within(CALLERS_WORK, presolve)).flatten();
    let mut assertions = match progress {
        Some(Progress::Decided(verdict)) => return Ok((verdict, None)),
        _ => assertions.to_vec(),
    };
    let mut roots: Vec<&mut Term> = assertions.iter_mut().collect();
    if let Some(Progress::Reduced(residual)) = &mut progress {
        roots.extend(residual.roots());
    }
    let (mut terms, own_options) = (terms.extract(roots), options.clone());
    worker::run(&options.stop, move || {
        let mut stages = Stages::new(&mut terms, &assertions, &own_options);
        let progress = progress.unwrap_or_else(|| stages.presolve());
        let verdict = stages.finish(progress).unwrap_or_else(Verdict::Unknown);
        let by_kind = stages.lemmas;
        (verdict, own_options.keep_lemmas.then(|| Lemmas { terms, by_kind }))
    })
}
