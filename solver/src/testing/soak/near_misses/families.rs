//! A recursion of each family, in each wrapping, with a flaw that its first values do not show.
//! Plain evaluation gives its value at one point, unless the flaw leaves that open.

use crate::testing::soak::interpreter::Interpreter;
use crate::testing::soak::scripts::{Problem, pick};
use crate::testing::soak::sexpr::numeral;
use fastrand::Rng;

/// Where the recursion of `(f x n)` stops, its value there, and its step. For x ≠ 0, the step
/// depends on its call.
const RECURSIONS: [[&str; 3]; 13] = [
    ["(<= n 0)", "1", "(* x (f x (- n 1)))"],
    ["(<= n 0)", "1", "(* (ite (= (mod n 2) 0) 1 x) (f (* x x) (div n 2)))"],
    ["(<= n 0)", "x", "(f (* 2 x) (- n 1))"],
    ["(<= n 1)", "x", "(* 3 (f x (- n 1)))"],
    ["(<= n 0)", "0", "(+ (* 2 (f x (- n 1))) 1)"],
    ["(<= n 0)", "0", "(+ (* x (f x (- n 1))) 1)"],
    ["(<= n 0)", "x", "(f (div x 2) (- n 1))"],
    ["(<= n 0)", "x", "(div (f x (- n 1)) 3)"],
    ["(<= n 0)", "x", "(f (ite (>= x 0) (div x 2) (- (div (- x) 2))) (- n 1))"],
    ["(<= n 1)", "0", "(+ 1 (f x (div n 2)))"],
    ["(<= n 1)", "0", "(+ 1 (f x (div (+ n 1) 2)))"],
    ["(< n 3)", "x", "(f (+ x 1) (div n 3))"],
    ["(or (< x 2) (< n x))", "0", "(+ 1 (f x (div n x)))"],
];

const WRAPPINGS: [Wrapping; 5] = [
    Wrapping { text: "(define-fun-rec f ((x Int) (n Int)) Int BODY)", call: "(f ", link: "" },
    Wrapping {
        text: "(declare-fun f (Int Int) Int) (declare-const on Bool) LINK
            (assert (=> on (forall ((x Int) (n Int)) (= (f x n) BODY))))",
        call: "(f ",
        link: "(assert on)",
    },
    Wrapping {
        text: "(declare-datatype Fuel ((none) (more (less Fuel)))) (declare-fun g (Fuel Int Int) Int)
            (define-fun f ((x Int) (n Int)) Int (g none x n)) LINK
            (assert (forall ((l Fuel) (x Int) (n Int))
              (! (= (g (more l) x n) BODY) :pattern ((g (more l) x n)))))",
        call: "(g l ",
        link: "(assert (forall ((l Fuel) (x Int) (n Int)) (= (g (more l) x n) (g l x n))))",
    },
    Wrapping {
        text: "(declare-fun f (Int Int) Int) (declare-fun twin (Int Int) Int) LINK
            (assert (forall ((x Int) (n Int)) (! (= (f x n) BODY) :pattern ((f x n)))))",
        call: "(twin ",
        link: "(assert (forall ((x Int) (n Int)) (! (= (twin x n) (f x n)) :pattern ((f x n)))))",
    },
    Wrapping {
        text: "(declare-fun f (Int Int) Int) (declare-fun may (Int) Bool) (assert (may k)) LINK
            (assert (forall ((x Int) (n Int)) (! (=> (may n) (= (f x n) BODY)) :pattern ((f x n)))))",
        call: "(f ",
        link: "(assert (forall ((n Int)) (=> (may n)
            (and (may (- n 1)) (may (- n)) (may (div n 2)) (may (div (+ n 1) 2)) (may (div n 3))))))",
    },
];

#[derive(Clone, Copy)]
struct Wrapping {
    /// It gives `(f x n)`.
    text: &'static str,
    /// How `BODY` spells a recursive call.
    call: &'static str,
    /// Without it, the value is open wherever the recursion takes a step.
    link: &'static str,
}

pub fn problem(rng: &mut Rng) -> Option<Problem> {
    let ([stop, first, step], wrapping) = (pick(rng, &RECURSIONS), pick(rng, &WRAPPINGS));
    let (place, x) =
        (pick(rng, &[13, 14, 17, 19]), pick(rng, &[-40_001, -3, -2, -1, 1, 2, 3, 40_001]));
    let (mut n, mut link, mut is_open) = (rng.i64(-2..=place + 2), wrapping.link, false);
    let flaw = rng.u8(..9);
    if (1..=7).contains(&flaw) {
        n = place;
    }
    let step = match flaw {
        1 => format!("(ite (= n {place}) (+ 1 {step}) {step})"),
        2 => format!("(ite (= x {}) 77 {step})", numeral(x)),
        // A call that leaves the range, and one that makes no progress.
        3 => format!("(ite (= n {place}) (f x (- n)) {step})"),
        4 if !link.is_empty() => {
            is_open = true;
            format!("(ite (= n {place}) (- (+ (f x n) n) {place}) {step})")
        }
        5..=7 if !link.is_empty() => {
            (link, is_open) = ("", true);
            step.to_owned()
        }
        _ => step.to_owned(),
    };
    let body = format!("(ite {stop} {first} {step})");
    let (point, defined) =
        ([("x", x), ("n", n)], |body: &str| WRAPPINGS[0].text.replace("BODY", body));
    let flawless =
        if flaw == 4 && is_open { body.replace("(= n ", "(= (- 1) ") } else { body.clone() };
    let interpreter = Interpreter::new(&defined(&flawless), 0..=0);
    let value = numeral(interpreter.value("(f x n)", &point)?);
    if is_open && interpreter.value(stop, &point)? == 1 {
        return None;
    }

    let axioms = wrapping.text.replace("BODY", &body.replace("(f ", wrapping.call));
    let mut script = format!("(declare-const y Int) (declare-const k Int)\n{axioms}\n");
    script = script.replace("LINK", link);
    let is_equal = !is_open && rng.bool();
    let slack = if is_equal { rng.i64(0..2) } else { 0 };
    let (low, high) = (numeral(n - slack), numeral(n + slack));
    script += &format!("(assert (and (= y {}) (<= {low} k {high})))\n", numeral(x));
    script += &format!("(assert ({} (f y k) {value}))\n", if is_equal { "=" } else { "distinct" });
    Some((script, is_equal || is_open))
}
