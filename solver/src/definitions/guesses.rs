//! The families of closed forms, and which of their members fit a function's samples.

use super::samples::{Point, Samples};
use crate::number::{Int, floor_div};
use crate::term::{Features, Op, Term, Terms};

/// A closed form may hold only from this value of the measure on.
const MAX_START: usize = 2;
/// A guess is tested for this many values of the measure.
const COUNTS_TESTED: usize = 6;
/// The least inputs of the point that a guess is fitted at, and of the one that tests it.
const FITTED_AT: usize = 5;
const TESTED_AT: usize = 12;
/// It is still positive after a few divisions.
const DIVIDEND: u64 = 987_654_321_987;

pub struct Guess {
    /// What it says of the function at its parameters.
    pub claim: Term,
    /// The function's value, if that is what it says.
    pub value: Option<Term>,
    /// Where it says so.
    pub range: Vec<Term>,
    /// What the range may need as well.
    pub restriction: Option<Term>,
}

/// The guesses that fit from a start on.
type Family = fn(&mut Terms, &mut Samples, usize) -> Option<Guess>;

const FAMILIES: [Family; 3] = [power, right_shift, logarithm];

/// The first that fits, from the least start on.
pub fn guess(terms: &mut Terms, samples: &mut Samples) -> Option<Guess> {
    (0..=MAX_START).find_map(|start| {
        samples.value(terms, &samples.point(FITTED_AT), &start.into())?;
        let mut guess = FAMILIES.iter().find_map(|family| family(terms, samples, start))?;
        guess.range.insert(0, terms.ge(samples.measure, start));
        Some(guess)
    })
}

/// c·bᵉ + d, perhaps over b - 1 as in a geometric sum. Each of b, c and d is linear in the inputs.
fn power(terms: &mut Terms, samples: &mut Samples, start: usize) -> Option<Guess> {
    let delays = if start == 0 { vec![0] } else { vec![0, start] };
    let mut shapes =
        [false, true].into_iter().flat_map(|it| delays.iter().map(move |&by| (it, by)));
    shapes.find_map(|(is_sum, delay)| {
        let [base, factor, offset] = fitted(terms, samples, |terms, samples, point| {
            let [first, second, third] =
                [0, 1, 2].map(|step| samples.value(terms, point, &(start + step).into()));
            let (first, second) = (first?, second?);
            let rise = &second - &first;
            let base = exact_quotient(&(third? - second), &rise).filter(|base| !base.is_zero())?;
            let below = &base - 1;
            let scale = if is_sum { below.clone() } else { Int::ONE };
            let leading = exact_quotient(&(rise * &scale), &below)?;
            let factor = exact_quotient(&leading, &base.pow(start - delay))?;
            Some([base, factor, first * scale - leading])
        })?;
        let delay = terms.int(-Int::from(delay));
        let exponent = plus(terms, samples.measure, delay);
        let power = terms.exp(base, exponent);
        let multiple = times(terms, factor, power);
        let (mut value, mut range) = (plus(terms, multiple, offset), Vec::new());
        if is_sum {
            let below = match terms.as_int(base) {
                Some(base) => terms.int(base - 1),
                None => {
                    range.push(terms.ne(base, 1));
                    terms.sub(base, 1)
                }
            };
            value = terms.div(value, below);
        }
        let claim = terms.eq(samples.equations.call, value);
        holds(terms, samples, claim, &samples.point(TESTED_AT), start.into()).then_some(Guess {
            claim,
            value: Some(value),
            range,
            restriction: None,
        })
    })
}

/// x div bᵉ.
fn right_shift(terms: &mut Terms, samples: &mut Samples, start: usize) -> Option<Guess> {
    divisors(terms, samples).into_iter().find_map(|base| {
        samples.inputs().into_iter().filter(|input| input.1 != base).find_map(|(at, dividend)| {
            let power = terms.exp(base, samples.measure);
            let value = terms.div(dividend, power);
            let claim = terms.eq(samples.equations.call, value);
            let mut point = samples.point(FITTED_AT);
            point[at] = DIVIDEND.into();
            let (range, restriction) = (at_least(terms, base, 1), Some(terms.ge(dividend, 0)));
            holds(terms, samples, claim, &point, start.into()).then_some(Guess {
                claim,
                value: Some(value),
                range,
                restriction,
            })
        })
    })
}

/// The number of digits of n + a, plus d. With a = 0 and d = -1 that is the logarithm, and with
/// a = -1 and d = 0 its ceiling. No term has these values, so the claim is a pair of bounds.
fn logarithm(terms: &mut Terms, samples: &mut Samples, start: usize) -> Option<Guess> {
    let bases = divisors(terms, samples).into_iter();
    let mut shapes = bases.flat_map(|base| [0, -1, 1].map(|shift| (base, shift)));
    shapes.find_map(|(base, shift): (Term, i32)| {
        let point = samples.point(TESTED_AT);
        let radix = samples.int(terms, &point, base).filter(|radix| *radix > Int::ONE)?;
        // Where n + a is the base, it has two digits.
        let [offset] = fitted(terms, samples, |terms, samples, point| {
            let count = samples.int(terms, point, base)? - shift;
            Some([Int::from(2) - samples.value(terms, point, &count)?])
        })?;
        let (digits, shift) = (plus(terms, samples.equations.call, offset), terms.int(shift));
        let (number, lower) = (plus(terms, samples.measure, shift), terms.sub(digits, 1));
        let [low, high] = [lower, digits].map(|exponent| terms.exp(base, exponent));
        let bounds = [terms.ge(digits, 1), terms.le(low, number), terms.lt(number, high)];
        let cases = [terms.gt(number, 0), terms.and(&bounds), terms.eq(digits, 0)];
        let (claim, range) = (terms.make(Op::Ite, &cases), at_least(terms, base, 2));
        let firsts = [start.into(), &radix * &radix - 2];
        (firsts.into_iter().all(|first| holds(terms, samples, claim, &point, first)))
            .then_some(Guess { claim, value: None, range, restriction: None })
    })
}

fn holds(terms: &Terms, samples: &mut Samples, claim: Term, point: &Point, first: Int) -> bool {
    (0..COUNTS_TESTED).all(|step| samples.satisfies(terms, claim, point, &(&first + step)))
}

/// The linear terms over the inputs that agree with `numbers` at a point and one step along each.
fn fitted<const N: usize>(
    terms: &mut Terms,
    samples: &mut Samples,
    numbers: impl Fn(&Terms, &mut Samples, &Point) -> Option<[Int; N]>,
) -> Option<[Term; N]> {
    let point = samples.point(FITTED_AT);
    let here = numbers(terms, samples, &point)?;
    let (mut constants, mut sums) = (here.clone(), [terms.int(0); N]);
    for (place, input) in samples.inputs() {
        let mut next = point.clone();
        next[place] += Int::ONE;
        for (at, there) in numbers(terms, samples, &next)?.into_iter().enumerate() {
            let slope = there - &here[at];
            constants[at] -= &slope * &point[place];
            if !slope.is_zero() {
                let slope = terms.int(slope);
                let summand = times(terms, slope, input);
                sums[at] = plus(terms, sums[at], summand);
            }
        }
    }
    let constants = constants.map(|constant| terms.int(constant));
    Some(std::array::from_fn(|at| plus(terms, sums[at], constants[at])))
}

/// What the cases divide by.
fn divisors(terms: &Terms, samples: &Samples) -> Vec<Term> {
    let values = Vec::from_iter(samples.equations.cases.iter().map(|case| case.value));
    let parts = terms.subterms(&values, |term| terms.has(term, Features::DIVISION));
    let quotients = parts.into_iter().filter(|&part| terms.op(part) == Op::Div);
    let mut found = Vec::from_iter(quotients.map(|quotient| terms.args(quotient)[1]));
    let inputs = samples.inputs();
    found.retain(|&it| terms.as_int(it).is_some() || inputs.iter().any(|input| input.1 == it));
    found.sort_unstable();
    found.dedup();
    found
}

fn at_least(terms: &mut Terms, base: Term, least: i32) -> Vec<Term> {
    let is_plain = terms.as_int(base).is_some_and(|base| *base >= least.into());
    if is_plain { Vec::new() } else { vec![terms.ge(base, least)] }
}

fn exact_quotient(dividend: &Int, divisor: &Int) -> Option<Int> {
    if divisor.is_zero() {
        return None;
    }
    let quotient = floor_div(&(dividend * divisor.signum()), &divisor.abs());
    (&quotient * divisor == *dividend).then_some(quotient)
}

/// A plain power has to stay one, for patterns to match it.
fn plus(terms: &mut Terms, left: Term, right: Term) -> Term {
    match [left, right].map(|term| terms.as_int(term).is_some_and(Int::is_zero)) {
        [true, _] => right,
        [_, true] => left,
        _ => terms.add(left, right),
    }
}

fn times(terms: &mut Terms, factor: Term, term: Term) -> Term {
    if terms.as_int(factor).is_some_and(Int::is_one) { term } else { terms.mul(factor, term) }
}
