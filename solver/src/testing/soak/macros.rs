//! Macros with binders, applied to themselves and to each other, against enumeration. Constants,
//! parameters and bound variables share a few names, and every integer is 0, 1 or 2.

use super::interpreter::Interpreter;
use super::scripts::{self, Problem, pick, some_power};
use super::sexpr::joined;
use fastrand::Rng;
use std::time::Duration;

const INTEGERS: [&str; 3] = ["x", "y", "z"];
/// Only ever parameters or bound.
const TRUTHS: [&str; 2] = ["b", "c"];

type Scope = Vec<&'static str>;

#[derive(Clone)]
struct Macro {
    name: String,
    parameters: Scope,
    is_formula: bool,
}

struct Writer<'a> {
    rng: &'a mut Rng,
    macros: Vec<Macro>,
}

fn is_truth(name: &str) -> bool {
    TRUTHS.contains(&name)
}

fn sorted(names: &[&str]) -> String {
    joined(
        names
            .iter()
            .map(|name| format!("({name} {})", if is_truth(name) { "Bool" } else { "Int" })),
    )
}

impl Writer<'_> {
    fn some_of(&mut self, names: &[&'static str], least: usize) -> Scope {
        let mut names = names.to_vec();
        self.rng.shuffle(&mut names);
        names.truncate(self.rng.usize(least..=names.len()));
        names
    }

    /// Prefers the inner ones.
    fn variable(&mut self, scope: &[&'static str], truth: bool) -> Option<String> {
        let names: Vec<_> = scope.iter().filter(|name| is_truth(name) == truth).collect();
        let mut index = || self.rng.usize(..names.len());
        (!names.is_empty()).then(|| names[index().max(index())].to_string())
    }

    fn term(&mut self, truth: bool, scope: &Scope, depth: u32) -> String {
        if truth { self.formula(scope, depth) } else { self.integer(scope, depth) }
    }

    fn integer(&mut self, scope: &Scope, depth: u32) -> String {
        let (number, below) = (self.rng.u8(..3).to_string(), depth.saturating_sub(1));
        match self.rng.u8(..if depth == 0 { 4 } else { 9 }) {
            0 => number,
            4 => format!("(- 2 {})", self.integer(scope, below)),
            5 => format!("(mod (** 2 {}) 3)", self.integer(scope, below)),
            6 => {
                format!("(ite {} {} {number})", self.formula(scope, below), self.integer(scope, 0))
            }
            7 => self.bindings(false, scope, below),
            8 => self.call(false, scope, below).unwrap_or(number),
            _ => self.variable(scope, false).unwrap_or(number),
        }
    }

    fn formula(&mut self, scope: &Scope, depth: u32) -> String {
        let below = depth.saturating_sub(1);
        match self.rng.u8(..if depth == 0 { 5 } else { 13 }) {
            0 | 1 => self.variable(scope, true).unwrap_or_else(|| self.rng.bool().to_string()),
            2..=5 => {
                let head = pick(self.rng, &["=", "<", "<=", "r"]);
                format!("({head} {} {})", self.integer(scope, below), self.integer(scope, 0))
            }
            6 | 7 => {
                let first = self.formula(scope, below);
                self.connected(&first, scope, below)
            }
            8 => self.bindings(true, scope, below),
            9 => self.quantified(scope, below),
            _ => self.call(true, scope, below).unwrap_or_else(|| self.formula(scope, below)),
        }
    }

    fn connected(&mut self, first: &str, scope: &Scope, depth: u32) -> String {
        let head = pick(self.rng, &["and", "and", "or", "or", "=>", "="]);
        format!("({head} {first} {})", self.formula(scope, depth))
    }

    fn bindings(&mut self, truth: bool, scope: &Scope, depth: u32) -> String {
        let names = self.some_of(&["x", "y", "b"], 1);
        let bind = |name: &&str| format!("({name} {})", self.term(is_truth(name), scope, depth));
        let bindings = joined(names.iter().map(bind));
        format!("(let ({bindings}) {})", self.term(truth, &[&scope[..], &names].concat(), depth))
    }

    fn quantified(&mut self, scope: &Scope, depth: u32) -> String {
        let mut names = self.some_of(&INTEGERS, 2);
        names.truncate(pick(self.rng, &[1, 2, 2, 2, 3]));
        let outer: Scope = scope.iter().copied().filter(|name| !names.contains(name)).collect();
        let mut inner = outer.clone();
        // A variable with an equation is replaced, and that is where a capture can happen.
        let (mut guards, equations) = (Vec::new(), self.rng.u8(1..=4));
        for &name in &names {
            let known = if self.rng.bool() { &outer } else { &inner };
            guards.push(match self.rng.u8(..4) < equations {
                true => format!("(= {name} {})", self.integer(known, 0)),
                false => format!("(<= {} {name} {})", self.rng.u8(..2), self.rng.u8(1..3)),
            });
            inner.push(name);
        }
        if self.rng.u8(..6) == 0 {
            names.push("c");
            inner.push("c");
        }
        self.rng.shuffle(&mut names);
        let first = self.variable(&inner, true).unwrap_or_else(|| self.formula(&inner, 0));
        let own = self.variable(&names, false).unwrap();
        let test =
            format!("({} {own} {})", pick(self.rng, &["<=", ">=", "r"]), self.integer(&inner, 0));
        let mut body = format!("({} {first} {test})", pick(self.rng, &["and", "or", "="]));
        if depth > 0 {
            body = self.connected(&body, &inner, depth);
        }
        let (binder, connective) = pick(self.rng, &[("forall", "=>"), ("exists", "and")]);
        format!(
            "({binder} ({}) ({connective} (and true {}) {body}))",
            sorted(&names),
            joined(guards)
        )
    }

    fn call(&mut self, truth: bool, scope: &Scope, depth: u32) -> Option<String> {
        let fitting: Vec<_> = self.macros.iter().filter(|m| m.is_formula == truth).collect();
        let callee = self.rng.choice(fitting)?.clone();
        Some(self.applied(&callee, scope, depth))
    }

    fn applied(&mut self, callee: &Macro, scope: &Scope, depth: u32) -> String {
        let argument = |name: &&str| match is_truth(name) {
            truth if truth == callee.is_formula && depth > 0 && self.rng.bool() => {
                self.applied(callee, scope, depth - 1)
            }
            truth => self.term(truth, scope, depth),
        };
        format!("({} {})", callee.name, joined(callee.parameters.iter().map(argument)))
    }

    fn definition(&mut self, name: &str, is_formula: bool) -> String {
        let mut parameters = [self.some_of(&TRUTHS, 1), self.some_of(&["x", "z"], 0)].concat();
        parameters.truncate(self.rng.usize(1..=4));
        let (scope, depth) = ([&INTEGERS[..], &parameters].concat(), self.rng.u32(..2));
        let mut body = self.quantified(&scope, depth);
        if !is_formula {
            body = format!("(ite {body} {} {})", self.integer(&scope, 1), self.integer(&scope, 0));
        } else if self.rng.u8(..4) == 0 {
            body = self.connected(&body, &scope, 1);
        }
        let (signature, sort) = (sorted(&parameters), if is_formula { "Bool" } else { "Int" });
        self.macros.push(Macro { name: name.into(), parameters, is_formula });
        format!("(define-fun {name} ({signature}) {sort} {body})\n")
    }
}

fn problem(rng: &mut Rng) -> Option<Problem> {
    let mut script = some_power(rng) + "(declare-fun r (Int Int) Bool)\n";
    let table = rng.u16(..512);
    let r =
        format!("(define-fun r ((a Int) (b Int)) Bool (mod (div {table} (** 2 (+ a a a b))) 2))");
    for at in 0..9 {
        script += &format!("(assert (= (r {} {}) {}))\n", at / 3, at % 3, (table >> at) & 1 == 1);
    }
    for name in INTEGERS {
        script += &format!("(declare-const {name} Int) (assert (<= 0 {name} 2))\n");
    }
    let mut writer = Writer { rng, macros: Vec::new() };
    for name in &["P", "Q", "R"][..writer.rng.usize(1..=3)] {
        let is_formula = *name == "P" || writer.rng.u8(..3) > 0;
        script += &writer.definition(name, is_formula);
    }
    // Most claims hold at one point, so that an error in any of them shows in the answer.
    let interpreter = Interpreter::new(&(r + &script), 0..=2);
    let point = INTEGERS.map(|name| (name, writer.rng.i64(0..=2)));
    let mut claims = Vec::new();
    for _ in 0..writer.rng.u8(1..=4) {
        let depth = writer.rng.u32(1..=2);
        let claim = writer.call(true, &INTEGERS.to_vec(), depth)?;
        let is_kept = (interpreter.value(&claim, &point)? == 1) == (writer.rng.u8(..6) > 0);
        claims.push(if is_kept { claim } else { format!("(not {claim})") });
    }
    let is_sat = interpreter.is_sat(&format!("(and {})", claims.join(" ")), &INTEGERS, 0..=2)?;
    script.extend(claims.iter().map(|claim| format!("(assert {claim})\n")));
    Some((script, is_sat))
}

pub fn trial(seed: u64, limit: Duration) -> Option<bool> {
    scripts::trial(problem, seed, limit)
}
