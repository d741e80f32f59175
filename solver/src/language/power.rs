//! The powers that the engine does not take: real ones, and those of quantified variables.

use super::limits::{MAX_REAL_EXPONENT, exceeded};
use crate::language::Error;
use crate::number::RBig;
use crate::term::{Evaluator, Features, Model, Op, Term, Terms, Value};

/// Keeps each step of reading short.
const MAX_CONSTANT_BITS: usize = 1 << 20;

/// `base` to a constant natural `exponent`, as a product. Both are reals.
pub fn real_power(terms: &mut Terms, base: Term, exponent: Term) -> Result<Term, Error> {
    let exponent = constant(terms, exponent)
        .filter(|value| value.denominator().is_one() && *value >= RBig::ZERO)
        .ok_or_else(|| {
            Error::Unsupported("a real power whose exponent is not a natural constant".into())
        })?;
    match usize::try_from(exponent.numerator()) {
        Ok(0) => Ok(terms.real(RBig::ONE)),
        Ok(count @ ..=MAX_REAL_EXPONENT) => Ok(terms.repeated_product(base, count)),
        _ => Err(exceeded(MAX_REAL_EXPONENT, "factors in a real power")),
    }
}

/// The value of a real term that has the same value in all models.
fn constant(terms: &Terms, term: Term) -> Option<RBig> {
    if terms.symbol_mask(term) != 0 {
        return None;
    }
    let model = Model::default();
    let mut evaluator = Evaluator::new(terms, &model).up_to_bits(MAX_CONSTANT_BITS);
    for part in terms.subterms(&[term], |_| true) {
        let divisor = match terms.op(part) {
            Op::Div | Op::Mod | Op::RealDiv => terms.args(part)[1],
            Op::Pow => terms.args(part)[0],
            _ => continue,
        };
        if evaluator.value(divisor).ok()? == Value::any_of(terms.sort(divisor)) {
            return None;
        }
    }
    match evaluator.value(term) {
        Ok(Value::Real(value)) => Some(value),
        _ => None,
    }
}

#[inline]
pub fn refuse_quantified_powers(terms: &Terms, root: Term) -> Result<(), Error> {
    let suspect = |term| {
        terms.has(term, Features::BOUND_VARIABLE) && terms.has(term, Features::EXP | Features::POW)
    };
    let is_power = |&term: &Term| matches!(terms.op(term), Op::Exp | Op::Pow);
    if suspect(root) && terms.subterms(&[root], suspect).iter().any(is_power) {
        return Err(Error::Unsupported("a quantified variable inside a built-in power".into()));
    }
    Ok(())
}
