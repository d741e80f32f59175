//! Axioms for a quotient and a remainder, of which one may be too weak. Each is about one dividend
//! and one divisor, so trying the quotients at a point tells which are possible there.

use crate::testing::soak::interpreter::Interpreter;
use crate::testing::soak::scripts::{Problem, pick};
use crate::testing::soak::sexpr::numeral;
use fastrand::Rng;

/// Each axiom, and then weaker ones, for y ≠ 0.
const COMMON: [&[&str]; 3] = [
    &["(= x (+ (* y Q) R))", "(<= 0 (- x (+ (* y Q) R)) 1)", "(or (= x 6) (= x (+ (* y Q) R)))"],
    &["(< R (abs y))", "(<= R (abs y))", "(or (< y 0) (< R y))"],
    &["(< (- (abs y)) R)", "(<= (- (abs y)) R)"],
];

/// The sign of the remainder: Euclid's, the dividend's and the divisor's.
const SIGNS: [[&[&str]; 2]; 3] = [
    [&["(=> (>= x 0) (>= R 0))", "(>= R (- 1))"], &["(=> (< x 0) (>= R 0))", "true"]],
    [&["(=> (>= x 0) (>= R 0))", "(=> (> x 6) (>= R 0))"], &["(=> (< x 0) (<= R 0))", "true"]],
    [&["(=> (> y 0) (>= R 0))", "true"], &["(=> (< y 0) (<= R 0))", "true"]],
];

pub fn problem(rng: &mut Rng) -> Option<Problem> {
    let all = [&COMMON[..], &pick(rng, &SIGNS)].concat();
    let weakened = rng.usize(..all.len() + 2);
    let axioms = Vec::from_iter(all.iter().enumerate().map(|(at, forms)| {
        let form = if at == weakened { pick(rng, &forms[1..]) } else { forms[0] };
        format!("(=> (distinct y 0) {form})")
    }));
    let (x, y) = (pick(rng, &[-7, -6, 0, 5, 6, 7]), pick(rng, &[-3, -2, 0, 2, 3]));
    let (interpreter, formula) =
        (Interpreter::new("", 0..=0), format!("(and {})", axioms.join(" ")));
    let is_possible = |&(q, r): &(i64, i64)| {
        interpreter.value(&formula, &[("x", x), ("y", y), ("Q", q), ("R", r)]) == Some(1)
    };
    // One in the neighbourhood of the true quotient, and more often than not a possible one.
    let near = if y == 0 { 0 } else { x / y };
    let pairs = (near - 1..=near + 1).flat_map(|q| [(q, x - y * q), (q, x - y * q - 1)]);
    let wants_possible = rng.u8(..4) > 0;
    let (q, r) =
        rng.choice(Vec::from_iter(pairs.filter(|it| is_possible(it) == wants_possible)))?;

    let mut script =
        "(declare-fun quot (Int Int) Int) (declare-fun rest (Int Int) Int)\n".to_owned();
    for axiom in &axioms {
        let body = axiom.replace('Q', "(quot x y)").replace('R', "(rest x y)");
        script += &format!("(assert (forall ((x Int) (y Int)) {body}))\n");
    }
    let [x, y, q, r] = [x, y, q, r].map(numeral);
    script += &format!(
        "(declare-const a Int) (declare-const b Int) (declare-const e Int)
         (assert (and (= a {x}) (= b {y}) (= (** 2 e) 8) (= (quot a b) {q}) (= (rest a b) {r})))\n"
    );
    Some((script, wants_possible))
}
