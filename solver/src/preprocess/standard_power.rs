//! SMT-LIB's `**` in terms of `exp`.
//!
//! For n < 0, `(** b n)` is `(div 1 (exp b n))`. That is the power itself if b is 1 or -1,
//! `(div 1 0)` if b is 0, and 0 otherwise, because 1 divided by ±2 or more is 0 with remainder 1.

use crate::language::with_integer_exponent;
use crate::term::{Features, Op, Term, Terms};

pub fn lowered(terms: &mut Terms, formulas: &[Term]) -> Vec<Term> {
    let mut formulas = formulas.to_vec();
    if terms.any_has(&formulas, Features::POW | Features::APPLICATION) {
        terms.rebuild_all(&mut formulas, lower_one);
    }
    formulas
}

fn lower_one(terms: &mut Terms, term: Term) -> Term {
    if let Some(power) = with_integer_exponent(terms, term) {
        return power;
    }
    let (Op::Pow, &[base, exponent]) = (terms.op(term), terms.args(term)) else { return term };
    let power = terms.exp(base, exponent);
    let [minus_one, zero, one] = [-1, 0, 1].map(|value| terms.int(value));
    let by_zero = terms.div(one, zero);
    let reciprocal = match terms.as_int(base) {
        Some(_) if base == one || base == minus_one => return power,
        Some(_) if base == zero => by_zero,
        Some(_) => zero,
        None => {
            let is_unit = [terms.le(minus_one, base), terms.le(base, one)];
            let is_unit = terms.and(&is_unit);
            let otherwise = terms.ite(is_unit, power, zero);
            let is_zero = terms.eq(base, zero);
            terms.ite(is_zero, by_zero, otherwise)
        }
    };
    if let Some(value) = terms.as_int(exponent) {
        return if *value >= 0.into() { power } else { reciprocal };
    }
    let is_natural = terms.ge(exponent, zero);
    terms.ite(is_natural, power, reciprocal)
}
