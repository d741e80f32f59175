//! `(** 0 n)` for n < 0 has no fixed value, but other solvers make it 0. So models prefer that.

use crate::check::{Options, Recorder, Verdict};
use crate::confirm::Confirmed;
use crate::engine;
use crate::term::{Evaluator, Features, Op, Term, Terms};
use std::time::{Duration, Instant};

/// The second check may take this long, and as long again as the first.
const EXTRA_TIME: Duration = Duration::from_secs(1);

/// Replaces `model`, which took `effort` to find, by one in which such powers are 0. Tells whether
/// it gives one another value all the same.
pub fn prefer_zero_powers(
    terms: &mut Terms,
    formulas: &[Term],
    model: &mut Confirmed,
    effort: Duration,
    options: &Options,
) -> bool {
    if !model.open_cases.contains_key(&Op::Div) {
        return false;
    }
    let size = terms.len();
    let mut preferences = Vec::new();
    let mut roots = formulas.to_vec();
    roots.extend(terms.definitions().map(|(_, definition)| definition.axiom));
    for power in terms.subterms(&roots, |term| terms.has(term, Features::POW)) {
        let (Op::Pow, &[base, exponent]) = (terms.op(power), terms.args(power)) else { continue };
        if !terms.has(power, Features::BOUND_VARIABLE) {
            let (premises, is_zero) =
                ([terms.eq(base, 0), terms.lt(exponent, 0)], terms.eq(power, 0));
            preferences.push(terms.implies(&premises, is_zero));
        } else if terms.open_case(power).is_some() {
            let by_zero = terms.div(1, 0);
            preferences.push(terms.eq(by_zero, 0));
        }
    }
    let mut differs = Evaluator::new(&terms.under(model), model).all(&preferences) == Ok(false);
    if differs {
        let mut options =
            Options { recorder: Recorder::default(), keep_lemmas: false, ..options.clone() };
        options.stop.deadline =
            options.stop.deadline.into_iter().chain([Instant::now() + EXTRA_TIME + effort]).min();
        if let Verdict::Sat(better) =
            engine::check(terms, &[formulas, &preferences].concat(), &options).verdict
        {
            (*model, differs) = (better, false);
        }
    }
    terms.truncate(size);
    differs
}
