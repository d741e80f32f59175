//! A second opinion on `unsat` that uses no lemma: every power becomes a table of products.

use crate::check::{Options, Verdict};
use crate::config::Preset;
use crate::confirm::Confirmed;
use crate::engine;
use crate::limits::Stop;
use crate::term::{Features, Op, Term, Terms};

/// Decides `assertions` for exponents from −`bound` to `bound`.
pub fn search_small_exponents(
    terms: &Terms,
    assertions: &[Term],
    bound: u16,
    stop: Stop,
) -> Verdict<Confirmed> {
    let mut formulas = assertions.to_vec();
    let mut terms = terms.extract(&mut formulas);
    let mut ranges = Vec::new();
    terms.rebuild_all(&mut formulas, |terms, term| {
        let op @ (Op::Exp | Op::Pow) = terms.op(term) else { return term };
        let (base, exponent) = (terms.args(term)[0], terms.args(term)[1]);
        let magnitude = terms.make(Op::Abs, &[exponent]);
        // A quantified exponent has no one value to bound.
        if terms.has(term, Features::BOUND_VARIABLE) {
            return term;
        }
        ranges.push(terms.le(magnitude, usize::from(bound)));
        let power = table(terms, base, magnitude, bound.into());
        if op == Op::Exp {
            return power;
        }
        let (is_negative, reciprocal) = (terms.lt(exponent, 0), terms.div(1, power));
        terms.ite(is_negative, reciprocal, power)
    });
    formulas.extend(ranges);
    // With no power left, this preset is Z3 alone, so it shares no fault with the extensions.
    let options = Options { config: Preset::Legacy.into(), stop, ..Options::default() };
    engine::check(&mut terms, &formulas, &options).verdict
}

/// `base` to the `exponent`, which lies in `0..=bound`.
fn table(terms: &mut Terms, base: Term, exponent: Term, bound: usize) -> Term {
    let mut power = terms.int(1);
    let mut cases = power;
    for value in 1..=bound {
        power = terms.mul(base, power);
        let applies = terms.eq(exponent, value);
        cases = terms.ite(applies, power, cases);
    }
    cases
}
