//! Claims that a recursive function has a closed form. They are true by construction, or the
//! function has a flaw and evaluation finds where they fail.

use super::interpreter::Interpreter;
use super::scripts::{self, Problem, pick};
use super::sexpr::numeral;
use fastrand::Rng;
use std::time::Duration;

pub const LISTS: &str = "(declare-datatype L ((nil) (cons (hd Int) (tl L))))\n";
const LENGTH: &str = "(define-fun-rec len ((l L)) Int (ite (= l nil) 0 (+ 1 (len (tl l)))))\n";

/// Parameters, the body's two branches, a call, and its closed form for n ≥ 0. `B` is a base, `@`
/// the argument, and a flaw goes where the brackets are.
const ON_INTEGERS: [[&str; 5]; 12] = [
    ["(n Int)", "1", "[(* B (f (- n 1)))]", "(f @)", "(** B @)"],
    ["(n Int)", "[1]", "(* (f (- n 1)) B)", "(f @)", "(** B @)"],
    ["(b Int) (n Int)", "1", "[(* b (f b (- n 1)))]", "(f B @)", "(** B @)"],
    ["(n Int) (a Int)", "a", "(f (- n 1) [(* B a)])", "(f @ 1)", "(** B @)"],
    ["(n Int)", "1", "[(+ (f (- n 1)) (f (- n 1)))]", "(f @)", "(** 2 @)"],
    [
        "(b Int) (n Int)",
        "1",
        "[(* (ite (= (mod n 2) 0) 1 b) (f (* b b) (div n 2)))]",
        "(f B @)",
        "(** B @)",
    ],
    ["(n Int)", "1", "[(ite (= n 1) B (* B B (f (- n 2))))]", "(f @)", "(** B @)"],
    ["(n Int)", "1", "(+ (f (- n 1)) [(** 2 (- n 1))])", "(f @)", "(** 2 @)"],
    ["(n Int)", "0", "[(+ (* B (f (- n 1))) 1)]", "(* (- B 1) (f @))", "(- (** B @) 1)"],
    [
        "(n Int)",
        "0",
        "(+ (f (- n 1)) [(* n (** 2 n))])",
        "(f @)",
        "(+ 2 (* (- @ 1) (** 2 (+ @ 1))))",
    ],
    ["(n Int)", "0", "(+ (f (- n 1)) [n])", "(* 2 (f @))", "(* @ (+ @ 1))"],
    ["(n Int)", "1", "(+ (f (- n 1)) [(* (- B 1) (** B (- n 1)))])", "(f @)", "(** B @)"],
];

/// The same for a list `l`, whose length is `n`.
const ON_LISTS: [[&str; 5]; 3] = [
    ["(l L)", "1", "[(* B (f (tl l)))]", "(f @)", "(** B (len @))"],
    ["(l L) (a Int)", "a", "(f (tl l) [(* a B)])", "(f @ 1)", "(** B (len @))"],
    ["(l L)", "0", "(+ (f (tl l)) [(** 2 (len (tl l)))])", "(+ (f @) 1)", "(** 2 (len @))"],
];

/// Puts a flaw around the bracketed part, or none. `counter` is a term that changes with each call.
fn flawed(rng: &mut Rng, body: &str, counter: &str, place: i64) -> (String, bool) {
    let (before, after) = match rng.u8(..10) {
        0 => ("(+ 1 ".into(), ")".into()),
        1 => ("(+ ".into(), format!(" (* (- {counter} 1) (- {counter} 2)))")),
        2 => (format!("(ite (< {counter} {place}) "), " 0)".into()),
        3 => ("(+ ".into(), format!(" (ite (= (* 3 {counter}) {}) 1 0))", 3 * place)),
        4 => ("(mod ".into(), format!(" {})", pick(rng, &[7, 256, 1000]))),
        _ => (String::new(), String::new()),
    };
    (body.replace('[', &before).replace(']', &after), !before.is_empty())
}

fn problem(rng: &mut Rng) -> Option<Problem> {
    let on_lists = rng.u8(..4) == 0;
    let [parameters, first, step, call, closed] =
        pick(rng, if on_lists { &ON_LISTS[..] } else { &ON_INTEGERS });
    let (stops, counter, sort) = match on_lists {
        true => (&["(= l nil)"][..], pick(rng, &["(len l)", "(hd l)"]), "L"),
        false => (&["(<= n 0)", "(< n 1)", "(not (> n 0))"][..], "n", "Int"),
    };
    let (stop, place) = (pick(rng, stops), pick(rng, &[1, 2, 3, 5, 9, 17, 33]));
    let body = match rng.bool() {
        true => format!("(ite {stop} {first} {step})"),
        false => format!("(ite (not {stop}) {step} {first})"),
    };
    let (body, has_flaw) = flawed(rng, &body, counter, place);
    let base = numeral(pick(rng, &[2, 2, 2, 3, -2, 5]));
    let mut script = if on_lists { [LISTS, LENGTH].concat() } else { String::new() };
    script += &format!("(define-fun-rec f ({parameters}) Int {body})\n").replace('B', &base);

    // Each of these holds where the sides are equal.
    let relation = pick(rng, &["=", "=", "=", "<=", ">="]);
    let template = format!("({relation} {call} {closed})").replace('B', &base);
    let claim = |argument: &str| template.replace('@', argument);
    let interpreter = Interpreter::new(&script, 0..=0);
    let holds_at = |n: i64| {
        let list = (1..=n).fold("nil".to_owned(), |tail, head| format!("(cons {head} {tail})"));
        let argument = if on_lists { list } else { n.to_string() };
        Some((interpreter.value(&claim(&argument), &[])? == 1, argument))
    };
    let top = (!on_lists && rng.u8(..3) == 0).then(|| rng.i64(1..=10));
    let truths: Vec<_> = (0..=top.unwrap_or(place + 6)).map_while(holds_at).collect();
    let fails = truths.iter().any(|(holds, _)| !holds);
    assert!(has_flaw || !fails, "the closed form is wrong: {template}\n{script}");
    if has_flaw && !fails && top != Some(truths.len() as i64 - 1) {
        return None;
    }
    let name = pick(rng, &["n", "k", "l"]);
    let guard = match top {
        _ if on_lists => "true".into(),
        Some(top) => format!("(<= 0 {name} {top})"),
        None => format!("(>= {name} 0)"),
    };
    let always = format!("(forall (({name} {sort})) (=> {guard} {}))", claim(name));
    let exception = format!("(and {guard} (not {}))", claim(name));
    let (formula, is_sat) = match rng.u8(..11) {
        0..=2 => (always, !fails),
        3 => (format!("(not (exists (({name} {sort})) {exception}))"), !fails),
        4 => (format!("(not {always})"), fails),
        5 => (exception, fails),
        6 => (format!("(and (= (** 2 e) 8) (= (> e 2) {always}))"), !fails),
        _ => {
            let (holds, argument) = rng.choice(truths)?;
            (format!("(and (= {name} {argument}) {})", claim(name)), holds)
        }
    };
    script += &format!("(declare-const e Int) (declare-const {name} {sort})\n(assert {formula})\n");
    Some((script, is_sat))
}

pub fn trial(seed: u64, limit: Duration) -> Option<bool> {
    scripts::trial(problem, seed, limit)
}
