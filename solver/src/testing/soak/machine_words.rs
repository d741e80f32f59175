//! Machine words beside a power: laws with a slip in them, and random claims.
//!
//! Narrow words are enumerated. Wide ones keep a problem only if a random point is a model.

use super::scripts::{Problem, answer, pick};
use crate::config::{Config, Technique};
use crate::number::{self, Int};
use crate::smtlib::assertions_of;
use crate::term::{Evaluator, Model, Value};
use fastrand::Rng;
use std::time::Duration;

/// Premises and conclusions. `P` is 2^s, `W` the width as a word, and `M` the number of words.
const LAWS: &[[&str; 2]] = &[
    ["(bvult s W)", "(= (bv2nat (bvshl ONE s)) P)"],
    ["(bvult s W)", "(= (bv2nat (bvlshr x s)) (div (bv2nat x) P))"],
    ["(bvult s W)", "(= (sbv_to_int (bvashr x s)) (div (sbv_to_int x) P))"],
    ["(bvult s W)", "(= (bv2nat (bvshl x s)) (mod (* (bv2nat x) P) M))"],
    ["(bvule s W)", "(= (bv2nat (bvand x (bvsub (bvshl ONE s) ONE))) (mod (bv2nat x) P))"],
    ["(= (bv2nat y) P)", "(= (bvurem x y) (bvand x (bvsub y ONE)))"],
    ["(= (bv2nat y) P)", "(= (bvmul (bvudiv x y) y) (bvand x (bvneg y)))"],
    ["(= (bv2nat y) P)", "(= (bv2nat (bvand x y)) (* P (mod (div (bv2nat x) P) 2)))"],
    ["(= (bv2nat y) P)", "(= (bvor (bvand x (bvnot y)) y) (bvor x y))"],
    ["(< (bv2nat y) P)", "(= (bvor (bvshl x s) y) (bvadd (bvshl x s) y))"],
    [
        "(and (= (bvand y (bvsub y ONE)) ZERO) (bvult ZERO y) (< P (bv2nat y)))",
        "(<= (* 2 P) (bv2nat y))",
    ],
];

/// A slip puts one of a group for another.
const ALIKE: &[&[&str]] = &[
    &["bvult", "bvule", "bvslt", "bvsge", "bvuaddo", "bvsmulo"],
    &["bvshl", "bvlshr", "bvashr"],
    &["bvand", "bvor", "bvxor", "bvnand"],
    &["bvadd", "bvsub", "bvmul"],
    &["bvudiv", "bvurem", "bvsdiv", "bvsrem", "bvsmod"],
    &["bvneg", "bvnot"],
    &["bv2nat", "sbv_to_int"],
    &["x", "y", "s", "ONE", "ZERO", "W"],
    &["=", "distinct"],
    &["<", "<="],
];

fn word(rng: &mut Rng, depth: u32) -> String {
    match if depth == 0 { 0 } else { rng.usize(..8) } {
        0 => pick(rng, ALIKE[7]).into(),
        group @ 1..=4 => {
            format!(
                "({} {} {})",
                pick(rng, ALIKE[group]),
                word(rng, depth - 1),
                word(rng, depth - 1)
            )
        }
        5 => format!("({} {})", pick(rng, ALIKE[5]), word(rng, depth - 1)),
        6 => format!("(FROM (- P {}))", rng.u8(..2)),
        _ => format!("(f {})", word(rng, depth - 1)),
    }
}

fn claim(rng: &mut Rng) -> String {
    match rng.u8(..3) {
        0 => format!("({} {} {})", pick(rng, ALIKE[0]), word(rng, 2), word(rng, 1)),
        1 => format!("(= {} {})", word(rng, 2), word(rng, 1)),
        _ => format!("({} ({} {}) P)", pick(rng, &["=", "<"]), pick(rng, ALIKE[6]), word(rng, 2)),
    }
}

fn with_slip(rng: &mut Rng, text: &str) -> String {
    let mut pieces = Vec::from_iter(text.split_inclusive(['(', ')', ' ']).map(String::from));
    loop {
        let at = rng.usize(..pieces.len());
        let name = pieces[at].trim_end_matches(['(', ')', ' ']);
        if let Some(group) = ALIKE.iter().find(|group| group.contains(&name)) {
            pieces[at] = pieces[at].replacen(name, pick(rng, group), 1);
            return pieces.concat();
        }
    }
}

/// Mostly next to a power of two, where masks and overflows are.
fn wide_value(rng: &mut Rng, width: usize) -> Int {
    let value = match rng.u8(..4) {
        0 => Int::from(rng.u64(..)) * Int::from(rng.u64(..)),
        1 => rng.usize(..=width).into(),
        _ => (Int::ONE << rng.usize(..=width)) + pick(rng, &[0, 0, 1, -1]),
    };
    number::modulo(&value, &(Int::ONE << width))
}

fn problem(rng: &mut Rng) -> Option<Problem> {
    let (width, [premise, conclusion]) =
        (pick(rng, &[3, 3, 3, 4, 8, 32, 64, 128]), pick(rng, LAWS));
    let law = format!("(and {premise} (not {conclusion}))");
    let formula = match rng.u8(..6) {
        0 => law,
        1..=3 => with_slip(rng, &law),
        _ => format!("(and {premise} {} (not {}))", claim(rng), claim(rng)),
    };
    let (sort, formula) =
        (format!("(_ BitVec {width})"), formula.replace("FROM", &format!("(_ int2bv {width})")));
    let script = |function: &str| {
        format!(
            "(declare-const x {sort}) (declare-const y {sort}) (declare-const s {sort}) {function}
             (assert (let ((P (exp 2 (bv2nat s))) (M {}) (W (_ bv{width} {width}))
                           (ONE (_ bv1 {width})) (ZERO (_ bv0 {width})))
                       (and (<= (bv2nat s) 200) {formula})))\n",
            Int::ONE << width
        )
    };
    let defined = script(&format!("(define-fun f ((v {sort})) {sort} (bvmul v v))"));
    let (terms, formulas) = assertions_of(&defined);
    let variables = terms.variables(&formulas);
    let is_narrow = width <= 4;
    let is_model = |point: usize| {
        let mut model = Model::default();
        for (at, &variable) in variables.iter().enumerate() {
            let digit = (point >> (at * width.min(4))) % (1 << width.min(4));
            let value = if is_narrow { digit.into() } else { wide_value(rng, width) };
            model.constants.insert(terms.as_var(variable).unwrap(), Value::Bits(value));
        }
        Evaluator::new(&terms, &model).all(&formulas) == Ok(true)
    };
    match (0..if is_narrow { 1 << (3 * width) } else { 1000 }).any(is_model) {
        true => Some((script(&format!("(declare-fun f ({sort}) {sort})")), true)),
        false => is_narrow.then_some((defined, false)),
    }
}

pub fn trial(seed: u64, limit: Duration) -> Option<bool> {
    let rng = &mut Rng::with_seed(seed);
    let (commands, is_sat) = std::iter::repeat_with(|| problem(rng)).flatten().next()?;
    let config = pick(rng, &[Technique::PlainZ3, Technique::Dive]);
    let config = if rng.bool() { Config::default() } else { Config::default().without(config) };
    answer(&(commands + "(check-sat)\n"), is_sat, config, seed, limit)
}
