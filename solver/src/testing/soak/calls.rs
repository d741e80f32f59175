//! Definitions of every kind that call each other, powers, and a function that is made a power,
//! against enumeration.

use super::interpreter::{Interpreter, OPEN};
use super::scripts::{self, Problem, pick};
use super::sexpr::numeral;
use fastrand::Rng;
use std::time::Duration;

struct Writer<'a> {
    rng: &'a mut Rng,
    script: String,
    /// Definitions for the oracle, of the functions that the script gives by axioms.
    meanings: String,
    /// Each is a call with `@` for its argument.
    calls: Vec<String>,
}

impl Writer<'_> {
    fn power(&mut self) {
        let (name, base) = (pick(self.rng, &["p", "pow"]), pick(self.rng, &[2, 2, 3]));
        let (parameters, sorts, call, factor) = match self.rng.bool() {
            true => ("(k Int)", "Int", format!("({name} @)"), base.to_string()),
            false => ("(b Int) (k Int)", "Int Int", format!("({name} b @)"), "b".into()),
        };
        let at = |exponent| call.replace('@', exponent);
        let step = format!("(* {factor} {})", at("(- k 1)"));
        self.calls.push(call.replace(" b ", &format!(" {base} ")));
        if self.rng.u8(..4) == 0 {
            self.script +=
                &format!("(define-fun-rec {name} ({parameters}) Int (ite (<= k 0) 1 {step}))\n");
            return;
        }
        let mut first = format!("(= {} 1)", at("0"));
        if factor == "b" {
            first = format!("(forall ((b Int)) {first})");
        }
        let law = match self.rng.bool() {
            true => format!("(=> (> k 0) (= {} {step}))", at("k")),
            false => format!("(=> (>= k 0) (= {} (* {factor} {})))", at("(+ k 1)"), at("k")),
        };
        self.script += &format!(
            "(declare-fun {name} ({sorts}) Int)\n(assert {first})\n(assert (forall ({parameters}) {law}))\n"
        );
        self.meanings +=
            &format!("(define-fun {name} ({parameters}) Int (ite (< k 0) {OPEN} (** {factor} k)))");
    }

    fn term(&mut self, depth: u32) -> String {
        let leaf = pick(self.rng, &["y", "y", "n", "n", "1", "3", "(str.len \"abc\")"]);
        match self.rng.u8(..if depth == 0 { 1 } else { 8 }) {
            0 => leaf.into(),
            1 => format!("({} {} {leaf})", pick(self.rng, &["+", "-", "*"]), self.term(depth - 1)),
            2 | 3 => format!("({} {} {leaf})", pick(self.rng, &["**", "exp"]), self.rng.u8(2..4)),
            _ => pick(self.rng, &self.calls).replace('@', &self.term(depth - 1)),
        }
    }

    fn recursion(&mut self, callee: &str) -> String {
        let (first, other) = (self.term(2), self.term(1));
        let step = match self.rng.u8(..4) {
            0 => format!("(+ ({callee} (- y 1)) {other})"),
            1 => format!("(* 2 ({callee} (- y 1)))"),
            _ => format!("({callee} (- y 1))"),
        };
        format!("(ite (<= y 0) {first} {step})")
    }

    fn function(&mut self, name: &str) {
        let (signature, mut call) = ("((y Int)) Int", format!("({name} @)"));
        let command = match self.rng.u8(..8) {
            0 => format!("(define-fun {name} {signature} {})", self.term(2)),
            1 => {
                let body = if self.rng.bool() { self.term(2) } else { self.recursion(name) };
                self.meanings += &format!("(define-fun {name} {signature} {body})");
                format!(
                    "(declare-fun {name} (Int) Int)\n(assert (forall ((y Int)) (= ({name} y) {body})))"
                )
            }
            2 | 3 => {
                let twin = format!("{name}2");
                let bodies = [self.recursion(&twin), self.recursion(name)].join(" ");
                format!("(define-funs-rec (({name} {signature}) ({twin} {signature})) ({bodies}))")
            }
            4 => {
                let test =
                    format!("({} {} {})", pick(self.rng, &["=", "<"]), self.term(0), self.term(2));
                call = format!("(ite {call} 1 0)");
                format!(
                    "(define-fun-rec {name} ((y Int)) Bool (ite (<= y 0) {test} ({name} (- y 1))))"
                )
            }
            _ => format!("(define-fun-rec {name} {signature} {})", self.recursion(name)),
        };
        self.script += &(command + "\n");
        self.calls.push(call);
    }
}

fn problem(rng: &mut Rng) -> Option<Problem> {
    let script = "(declare-const n Int)\n(assert (<= 0 n 3))\n".into();
    let mut writer = Writer { rng, script, meanings: String::new(), calls: Vec::new() };
    writer.power();
    for name in &["f", "g", "h"][..writer.rng.usize(1..=3)] {
        writer.function(name);
    }
    let Writer { rng, script, meanings, calls } = writer;
    let interpreter = Interpreter::new(&(meanings + &script), 0..=8);
    let (call, low) = (calls.last()?.replace('@', "y"), rng.i64(0..=6));
    let value = interpreter.value(&call, &[("y", low), ("n", rng.i64(0..=3))])?;
    let target = numeral(pick(rng, &[value, value, value.checked_add(1)?, 0]));
    let atom = format!("({} {call} {target})", pick(rng, &["=", "=", "distinct", "<", ">"]));
    let range = format!("(<= {low} y {})", low + rng.i64(0..=2));
    let claim = match rng.u8(..4) {
        0 => format!("(let ((y {low})) {atom})"),
        1 => format!("(forall ((y Int)) (=> {range} {atom}))"),
        _ => format!("(exists ((y Int)) (and {range} {atom}))"),
    };
    Some((format!("{script}(assert {claim})\n"), interpreter.is_sat(&claim, &["n"], 0..=3)?))
}

pub fn trial(seed: u64, limit: Duration) -> Option<bool> {
    scripts::trial(problem, seed, limit)
}
