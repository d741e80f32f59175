//! Powers of reals. For an integer n, (p/q)^n is p^|n| / q^|n|, turned over if n < 0.
//!
//! What is not evidently of that form stays a function that only exact evaluation knows.

use super::limits::MAX_REAL_EXPONENT;
use crate::limits::deep;
use crate::number::{self, Int, RBig};
use crate::term::{Args, Declaration, Evaluator, Map, Model, Op, Origin, Sort, Term, Terms, Value};

/// Keeps each step of reading short.
const MAX_CONSTANT_BITS: usize = 1 << 20;

/// Both arguments are reals.
pub fn real_power(terms: &mut Terms, base: Term, exponent: Term) -> Term {
    let [base, exponent] =
        [base, exponent].map(|real| constant(terms, real).map_or(real, |value| terms.real(value)));
    let count = as_integer(terms, exponent, &mut Map::default());
    if let Some(product) =
        count.and_then(|count| as_product(terms, base, terms.as_int(count)?.clone()))
    {
        return product;
    }
    let declaration = Declaration::new("^", vec![Sort::Real; 2], Sort::Real, Origin::RealPower);
    let general = terms.theory_term(declaration, &[base, exponent]);
    let Some([top, bottom]) =
        as_fraction(terms, base).filter(|_| count.is_some() || terms.as_real(exponent).is_none())
    else {
        return general;
    };
    let mut conditions =
        Vec::from_iter(terms.as_int(bottom).is_none().then(|| terms.ne(bottom, 0)));
    let count = count.unwrap_or_else(|| {
        let floor = terms.make(Op::ToInt, &[exponent]);
        let widened = terms.make(Op::ToReal, &[floor]);
        conditions.push(terms.eq(widened, exponent));
        floor
    });
    let may_vanish = terms.as_int(top).is_none_or(Int::is_zero)
        && !terms.as_int(bottom).is_some_and(Int::is_one);
    let is_zero = may_vanish.then(|| terms.eq(top, 0));
    let [top, bottom] = [top, bottom].map(|part| {
        let power =
            if terms.as_int(part).is_some_and(Int::is_one) { part } else { terms.exp(part, count) };
        terms.make(Op::ToReal, &[power])
    });
    // A negative power of 0 is 1/0, whatever fraction that 0 was written as.
    let dividend = is_zero.map_or(bottom, |is_zero| {
        let one = terms.real(RBig::ONE);
        terms.ite(is_zero, one, bottom)
    });
    let [upright, reciprocal] =
        [[top, bottom], [dividend, top]].map(|parts| terms.make(Op::RealDiv, &parts));
    let is_natural = terms.ge(count, 0);
    let power = terms.ite(is_natural, upright, reciprocal);
    match terms.and(&conditions) {
        Term::TRUE => power,
        condition => terms.ite(condition, power, general),
    }
}

/// A real power again, if its arguments have turned out to be a fraction and an integer. That happens
/// when they were parameters of a definition.
pub fn with_integer_exponent(terms: &mut Terms, power: Term) -> Option<Term> {
    let (Op::Apply(symbol), &[base, exponent]) = (terms.op(power), terms.args(power)) else {
        return None;
    };
    if !matches!(terms.declaration(symbol).origin, Origin::RealPower) {
        return None;
    }
    as_integer(terms, exponent, &mut Map::default())?;
    let [_, bottom] = as_fraction(terms, base)?;
    terms.as_int(bottom).is_some().then(|| real_power(terms, base, exponent))
}

fn as_product(terms: &mut Terms, base: Term, count: Int) -> Option<Term> {
    let factors = usize::try_from(count.abs()).ok().filter(|&n| n <= MAX_REAL_EXPONENT)?;
    let one = terms.real(RBig::ONE);
    let product = if factors == 0 { one } else { terms.repeated_product(base, factors) };
    Some(if count < Int::ZERO { terms.make(Op::RealDiv, &[one, product]) } else { product })
}

/// Two integers whose quotient `real` is, unless the second is 0.
fn as_fraction(terms: &mut Terms, real: Term) -> Option<[Term; 2]> {
    if let Some(value) = terms.as_real(real) {
        let (top, bottom) = number::parts(value);
        return Some([terms.int(top), terms.int(bottom)]);
    }
    let parts = match (terms.op(real), terms.args(real)) {
        (Op::RealDiv, &[top, bottom]) => [top, bottom],
        _ => [real, terms.real(RBig::ONE)],
    };
    let [top, bottom] = parts.map(|part| as_integer(terms, part, &mut Map::default()));
    Some([top?, bottom.filter(|&bottom| !terms.as_int(bottom).is_some_and(Int::is_zero))?])
}

/// The integer term that has the value of `real`, if that is made of integers.
fn as_integer(terms: &mut Terms, real: Term, memo: &mut Map<Term, Term>) -> Option<Term> {
    if let Some(&done) = memo.get(&real) {
        return Some(done);
    }
    let mut args: Args = terms.owned_args(real);
    let integer = match terms.op(real) {
        Op::ToReal => args[0],
        Op::Real(_) => {
            let (top, bottom) = number::parts(terms.as_real(real)?);
            bottom.is_one().then(|| terms.int(top))?
        }
        op @ (Op::Add | Op::Mul | Op::Neg | Op::Ite) => {
            for arg in &mut args[usize::from(op == Op::Ite)..] {
                *arg = deep(|| as_integer(terms, *arg, memo))?;
            }
            terms.make(op, &args)
        }
        _ => return None,
    };
    memo.insert(real, integer);
    Some(integer)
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
