//! Nested quantifiers over powers, in every polarity, against enumeration. Each variable ranges
//! over a few numbers next to a term, so the ranges are small although the solver sees no numerals.

use super::scripts::answer;
use crate::config::{Config, Preset};
use fastrand::Rng;
use std::time::Duration;

const FREE_RANGE: std::ops::RangeInclusive<i64> = -2..=3;

/// The values of the variables `v0`, `v1`, … in scope. Truth is 1.
type Meaning = Box<dyn Fn(&[i64]) -> i64>;

fn binary(
    head: &str,
    [left, right]: [(String, Meaning); 2],
    meaning: fn(i64, i64) -> i64,
) -> (String, Meaning) {
    (
        format!("({head} {} {})", left.0, right.0),
        Box::new(move |values| meaning(left.1(values), right.1(values))),
    )
}

fn numeral(value: i64) -> (String, Meaning) {
    (super::sexpr::numeral(value), Box::new(move |_| value))
}

fn variable(index: usize) -> (String, Meaning) {
    (format!("v{index}"), Box::new(move |values| values[index]))
}

fn integer(rng: &mut Rng, scope: usize, depth: u32) -> (String, Meaning) {
    // The innermost variable matters most.
    let own = variable(rng.usize(..scope).max(rng.usize(..scope)));
    match rng.u8(..if depth == 0 { 3 } else { 9 }) {
        0 => numeral(rng.i64(-3..=8)),
        1 | 2 => own,
        3 => binary("+", [integer(rng, scope, depth - 1), own], |a, b| a + b),
        4 => binary("*", [integer(rng, scope, depth - 1), own], |a, b| a * b),
        5 => binary(
            "mod",
            [integer(rng, scope, depth - 1), numeral(rng.i64(2..=4))],
            i64::rem_euclid,
        ),
        6 => {
            let (text, meaning) = integer(rng, scope, depth - 1);
            (
                format!("(int.log2 {text})"),
                Box::new(move |values| meaning(values).max(1).ilog2().into()),
            )
        }
        _ => binary("**", [numeral([2, 2, 3, -2][rng.usize(..4)]), own], |base, exponent| {
            u32::try_from(exponent).map_or(0, |count| base.pow(count))
        }),
    }
}

fn formula(rng: &mut Rng, scope: usize, depth: u32) -> (String, Meaning) {
    let sides = [(); 2].map(|()| integer(rng, scope, 2));
    let both = |rng: &mut Rng| [depth.saturating_sub(1), 0].map(|depth| formula(rng, scope, depth));
    match rng.u8(..if depth == 0 { 2 } else { 10 }) {
        0 => binary("=", sides, |a, b| (a == b).into()),
        1 => binary("<=", sides, |a, b| (a <= b).into()),
        2 => binary("=>", both(rng), |a, b| (a <= b).into()),
        3 => binary("=", both(rng), |a, b| (a == b).into()),
        4 => binary("and", both(rng), |a, b| a & b),
        5 => congruence(rng, scope),
        _ => quantified(rng, scope, depth),
    }
}

/// `exists q. t = m·q + r`, where m may be 0.
fn congruence(rng: &mut Rng, scope: usize) -> (String, Meaning) {
    let [(whole, t), (modulus, m), (rest, r)] = [1, 0, 0].map(|depth| integer(rng, scope, depth));
    let holds = move |values: &[i64]| {
        (t(values) - r(values)).checked_rem(m(values)).unwrap_or(t(values) - r(values)) == 0
    };
    (
        format!("(exists ((q Int)) (= {whole} (+ (* {modulus} q) {rest})))"),
        Box::new(move |values| holds(values).into()),
    )
}

fn quantified(rng: &mut Rng, scope: usize, depth: u32) -> (String, Meaning) {
    let ((low, start), width, is_universal) = (integer(rng, scope, 0), rng.i64(0..=2), rng.bool());
    let (body, holds) = formula(rng, scope + 1, depth - 1);
    let (binder, connective) = if is_universal { ("forall", "=>") } else { ("exists", "and") };
    let text = format!(
        "({binder} ((v{scope} Int)) ({connective} (<= {low} v{scope} (+ {low} {width})) {body}))"
    );
    let meaning = move |values: &[i64]| {
        let mut truths =
            (0..=width).map(|step| holds(&[values, &[start(values) + step]].concat()) == 1);
        i64::from(if is_universal { truths.all(|truth| truth) } else { truths.any(|truth| truth) })
    };
    (text, Box::new(meaning))
}

pub fn trial(seed: u64, limit: Duration) -> Option<bool> {
    let mut rng = Rng::with_seed(seed);
    let formulas = [3, 2].map(|depth| formula(&mut rng, 2, depth));
    let mut points = FREE_RANGE.flat_map(|first| FREE_RANGE.map(move |second| [first, second]));
    let is_sat = points.any(|point| formulas.iter().all(|(_, holds)| holds(&point) == 1));
    let script = format!(
        "(declare-const v0 Int) (declare-const v1 Int) (assert (<= (- 2) v0 3)) (assert (<= (- 2) v1 3))\n\
         (assert {})\n(assert {})\n(check-sat)\n",
        formulas[0].0, formulas[1].0
    );
    // Z3's own turns would hide what ours get wrong.
    let config = match seed % 8 {
        0 => Preset::Paper.into(),
        1..=4 => Config { plain_z3: false, ..Config::default() },
        _ => Config::default(),
    };
    answer(&script, is_sat, config, seed, limit)
}
