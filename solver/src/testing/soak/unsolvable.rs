//! Recursive definitions that look harmless and have no solution, and their twins that have one.
//! The rest of each script holds whatever the function is.

use super::interpreter::Interpreter;
use super::recursions::LISTS;
use super::scripts::{self, Problem, pick, some_power};
use super::sexpr::{joined, numeral, read};
use fastrand::Rng;
use std::time::Duration;

/// Defines `f`, at times by way of a second function, and perhaps applies it.
fn defined(rng: &mut Rng, parameters: &str, sort: &str, body: &str) -> String {
    let list = read(parameters);
    let names = joined(list.iter().map(|parameter| parameter.head()));
    let call = |name: &str| if list.is_empty() { name.into() } else { format!("({name} {names})") };
    let (signature, onward) = (format!("({parameters}) {sort}"), call("g"));
    let mut script = match rng.u8(..4) {
        0 => format!("(define-funs-rec ((f {signature}) (g {signature})) ({onward} {body}))\n"),
        _ => format!("(define-fun-rec f {signature} {body})\n"),
    };
    if rng.bool() {
        script.extend(list.iter().map(|p| format!("(declare-const {} {})\n", p[0], p[1])));
        script += &format!("(declare-const result {sort})\n(assert (= result {}))\n", call("f"));
    }
    script
}

/// Each call adds to the next one or negates it, which only a cycle of calls makes impossible.
fn cycle(rng: &mut Rng) -> Option<Problem> {
    let steps = [
        "(div n 2)",
        "(div n 2)",
        "(div n 3)",
        "(div n (- 2))",
        "(div (+ n 1) 2)",
        "(mod n 5)",
        "(mod (+ n 1) 3)",
        "(- n (mod n 2))",
        "(- 3 n)",
        "(abs n)",
        "n",
        "(- n 1)",
        "(ite (> n 0) (- n 1) (+ n 1))",
    ];
    let (step, edge) = (pick(rng, &steps), numeral(pick(rng, &[0, 0, 0, 1, -1, 4])));
    let stop = match rng.u8(..8) {
        0 => "(distinct (* 3 n) 3003)".into(),
        _ => format!("({} n {edge})", pick(rng, &["=", "=", "<=", "<=", "<", ">", "distinct"])),
    };
    let interpreter = Interpreter::new("", 0..=0);
    let at = |term: &str, n| interpreter.value(term, &[("n", n)]).unwrap();
    // If any cycle avoids the base case, one of these starts does.
    let lengths = (-12..=12).chain([1001]).filter_map(|start| {
        let next = |&n: &i64| (at(&stop, n) == 0).then(|| at(step, n));
        std::iter::successors(next(&start), next).take(6).position(|n| n == start).map(|at| at + 1)
    });
    let (lengths, summand): (Vec<usize>, _) = (lengths.collect(), pick(rng, &[0, 1, 1, 1, -2]));
    let (sort, body, is_sat) = match rng.u8(..4) {
        0 => ("Bool", format!("(or {stop} (not (f {step})))"), lengths.iter().all(|n| n % 2 == 0)),
        _ => {
            let body = format!("(ite {stop} 0 (+ (f {step}) {}))", numeral(summand));
            ("Int", body, summand == 0 || lengths.is_empty())
        }
    };
    Some((defined(rng, "(n Int)", sort, &body), is_sat))
}

/// Beyond a base case `(= n 0)` the calls never end, and their values must still be integers.
fn descent(rng: &mut Rng) -> Option<Problem> {
    let (call, order) =
        pick(rng, &[("(f (- n 1))", "<="), ("(f (- n 2))", "<="), ("(f (+ n 1))", ">=")]);
    let (factor, summand) = (pick(rng, &[2, 3, 3, 4, -2]), rng.i64(0..=3));
    let (step, has_endless_solution) = match rng.u8(..5) {
        // These are positive, and fall with each call.
        0 => (format!("(+ (abs {call}) {summand})"), summand == 0),
        1 => (format!("(+ (* {call} {call}) {summand})"), summand == 0),
        2 => (format!("(** 2 (abs {call}))"), false),
        // Every power of the factor divides the distance from the fixed point.
        _ => (format!("(+ (* {} {call}) {summand})", numeral(factor)), summand % (1 - factor) == 0),
    };
    let relation = pick(rng, &["=", "=", "=", order]);
    let body = format!("(ite ({relation} n {}) {} {step})", pick(rng, &[0, 0, 1]), rng.u8(..2));
    Some((defined(rng, "(n Int)", "Int", &body), relation != "=" || has_endless_solution))
}

/// Euclid's algorithm with a counter, and variants that come to stand still.
fn remainders(rng: &mut Rng) -> Option<Problem> {
    let calls = [("b (mod a b)", true), ("(mod a b) b", false), ("a (+ (mod a b) 1)", false)];
    let ((args, ends), summand) = (pick(rng, &calls), rng.u8(..3));
    let body = format!("(ite ({} b 0) a (+ {summand} (f {args})))", pick(rng, &["=", "<="]));
    Some((defined(rng, "(a Int) (b Int)", "Int", &body), ends || summand == 0))
}

/// The tail of `nil` is some list, so the calls return to `nil` unless a base case is on the way.
fn selector(rng: &mut Rng) -> Option<Problem> {
    let stops = ["(= l nil)", "(distinct l nil)", "(= l (cons 1 nil))", "(> k 0)"];
    let tails = ["nil", "(cons 1 nil)", "(cons 2 nil)"];
    let (stop, tail, is_fixed) = (pick(rng, &stops), pick(rng, &tails), rng.bool());
    let interpreter = Interpreter::new("", 0..=0);
    let stops_at = |list: &&str| {
        interpreter.value(&format!("(let ((l {list})) {stop})"), &[("k", 0)]) == Some(1)
    };
    let is_sat =
        if is_fixed { ["nil", tail].iter().any(stops_at) } else { tails.iter().any(stops_at) };
    let body = format!("(ite {stop} 0 (+ {} (f (tl l) k)))", rng.u8(1..3));
    let fact = if is_fixed { format!("(assert (= (tl nil) {tail}))\n") } else { String::new() };
    Some((format!("{LISTS}{}{fact}", defined(rng, "(l L) (k Int)", "Int", &body)), is_sat))
}

/// An equation for a constant, which has a small solution if it has any.
fn constant(rng: &mut Rng) -> Option<Problem> {
    let bodies = [
        "(+ f K)",
        "(- K f)",
        "(+ (* 3 f) K)",
        "(- (* f f) K)",
        "(- (** 2 f) K)",
        "K",
        "(ite (> f K) 0 5)",
    ];
    let body = pick(rng, &bodies).replace('K', &rng.u8(..4).to_string());
    let is_sat = Interpreter::new("", 0..=0).is_sat(&format!("(= f {body})"), &["f"], -9..=9)?;
    Some((defined(rng, "", "Int", &body), is_sat))
}

fn problem(rng: &mut Rng) -> Option<Problem> {
    let kinds = [cycle, cycle, cycle, descent, descent, remainders, selector, constant];
    let (definition, is_sat) = pick(rng, &kinds)(rng)?;
    Some((definition + &some_power(rng), is_sat))
}

pub fn trial(seed: u64, limit: Duration) -> Option<bool> {
    scripts::trial(problem, seed, limit)
}
