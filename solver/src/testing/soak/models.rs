//! Quantified problems over many sorts, whose models are hard to print. Each axiom defines a new
//! function by the earlier ones, so there is a model unless an instance of one is denied.

use super::scripts::{self, Problem, pick, some_power};
use super::sexpr::joined;
use fastrand::Rng;
use std::time::Duration;

const PRELUDE: &str = "(declare-sort U 0) (declare-sort S 1)
(declare-datatype C ((red) (green (shade Int)) (owned (owner U))))
(declare-const i Int) (declare-const u U) (declare-const v U) (declare-const s (S Int))
(declare-const c C) (declare-const t String) (declare-const m (Array U Int))
(declare-fun g (Int) Int) (declare-fun size (U) Int)\n";

/// Each with terms of that sort.
const SORTS: [(&str, &[&str]); 9] = [
    ("Int", &["i", "0", "1", "4"]),
    ("Bool", &["true", "(< i 2)"]),
    ("U", &["u", "v"]),
    ("C", &["c", "red"]),
    ("String", &["t", "\"ab\"", "\"a\"\"\\u{e9}\""]),
    ("(S Int)", &["s"]),
    ("(Array U Int)", &["m", "((as const (Array U Int)) 0)"]),
    ("(Array Int C)", &["((as const (Array Int C)) red)"]),
    ("(Array (S Int) String)", &["((as const (Array (S Int) String)) \"\")"]),
];

/// A function, and the sorts of its arguments and then of its result, as places in `SORTS`.
const FUNCTIONS: [(&str, &[usize]); 23] = [
    ("+", &[0, 0, 0]),
    ("-", &[0, 0, 0]),
    ("div", &[0, 0, 0]),
    ("g", &[0, 0]),
    ("g", &[0, 0]),
    ("size", &[2, 0]),
    ("shade", &[3, 0]),
    ("str.len", &[4, 0]),
    ("select", &[6, 2, 0]),
    ("<=", &[0, 0, 1]),
    ("=", &[2, 2, 1]),
    ("=", &[6, 6, 1]),
    ("(_ is green)", &[3, 1]),
    ("owner", &[3, 2]),
    ("ite", &[1, 2, 2, 2]),
    ("green", &[0, 3]),
    ("owned", &[2, 3]),
    ("select", &[7, 0, 3]),
    ("str.++", &[4, 4, 4]),
    ("select", &[8, 5, 4]),
    ("store", &[6, 2, 0, 6]),
    ("store", &[7, 0, 3, 7]),
    ("store", &[8, 5, 4, 8]),
];

/// Any choice of these holds together, with any universe that has room for them.
const FACTS: [&str; 8] = [
    "(forall ((x Int)) (=> (> x 3) (> (g x) 5)))",
    "(= (g 0) 1)",
    "(forall ((x U)) (>= (size x) (select m x)))",
    "(= (select m u) 7)",
    "(= (str.len t) 2)",
    "((_ is green) c)",
    "(forall ((x (S Int))) (= x s))",
    "(> (** 2 i) 5)",
];

const UNIVERSES: [&str; 6] = [
    "true",
    "(distinct u v)",
    "(forall ((x U)) (= x u))",
    "(and (distinct u v) (forall ((x U)) (or (= x u) (= x v))))",
    "(exists ((x U)) (distinct x u v))",
    "(= (store (store ((as const (Array U Int)) 0) u 1) v 1) ((as const (Array U Int)) 1))",
];

struct Writer<'a> {
    rng: &'a mut Rng,
    functions: Vec<(&'static str, Vec<usize>)>,
}

impl Writer<'_> {
    /// The variables `x0`, `x1`, … have the sorts in `scope`.
    fn term(&mut self, sort: usize, scope: &[usize], depth: u32) -> String {
        let fitting: Vec<_> = self.functions.iter().filter(|f| f.1.last() == Some(&sort)).collect();
        if depth > 0
            && let Some((name, sorts)) = self.rng.choice(fitting).cloned()
        {
            let argument = |&sort: &usize| {
                let depth = self.rng.u32(..depth);
                self.term(sort, scope, depth)
            };
            return call(name, sorts[..sorts.len() - 1].iter().map(argument));
        }
        let places: Vec<usize> = (0..scope.len()).filter(|&at| scope[at] == sort).collect();
        match self.rng.choice(places) {
            Some(at) if self.rng.u8(..4) > 0 => format!("x{at}"),
            _ => pick(self.rng, SORTS[sort].1).into(),
        }
    }

    /// The commands that introduce `name`, and an instance of its axiom.
    fn function(&mut self, name: &'static str) -> (String, String) {
        let count = pick(self.rng, &[0, 1, 1, 1, 2]);
        let scope: Vec<usize> =
            (0..count).map(|_| pick(self.rng, &[0, 0, 0, 2, 2, 3, 4, 5])).collect();
        let sort = self.rng.usize(..SORTS.len() + 3).saturating_sub(3);
        let (depth, relation) = (self.rng.u32(1..=3), pick(self.rng, &["=", "=", ">"]));
        let (own, body) =
            (call(name, (0..count).map(|at| format!("x{at}"))), self.term(sort, &scope, depth));
        let mut law = format!("({} {own} {body})", if sort == 0 { relation } else { "=" });
        if self.rng.u8(..4) == 0 {
            law = format!("(=> (< 0 {}) {law})", self.term(0, &scope, 0));
        }
        let variables = joined((0..count).map(|at| format!("(x{at} {})", SORTS[scope[at]].0)));
        let values =
            joined((0..count).map(|at| format!("(x{at} {})", self.term(scope[at], &[], 0))));
        let bound = |binder, list| {
            if count == 0 { law.clone() } else { format!("({binder} ({list}) {law})") }
        };
        let domain = joined(scope.iter().map(|&sort| SORTS[sort].0));
        self.functions.push((name, [&scope[..], &[sort]].concat()));
        let declaration = format!("(declare-fun {name} ({domain}) {})", SORTS[sort].0);
        (format!("{declaration}\n(assert {})\n", bound("forall", variables)), bound("let", values))
    }
}

fn call(name: &str, args: impl Iterator<Item = String>) -> String {
    let args = joined(args);
    if args.is_empty() { name.into() } else { format!("({name} {args})") }
}

fn problem(rng: &mut Rng) -> Option<Problem> {
    let mut script = format!("{PRELUDE}{}(assert {})\n", some_power(rng), pick(rng, &UNIVERSES));
    script
        .extend(FACTS.iter().filter(|_| rng.u8(..4) == 0).map(|fact| format!("(assert {fact})\n")));
    let functions = FUNCTIONS.map(|(name, sorts)| (name, sorts.to_vec())).into();
    let (mut writer, mut instances) = (Writer { rng, functions }, Vec::new());
    for name in &["f", "h", "k"][..writer.rng.usize(1..=3)] {
        let (commands, instance) = writer.function(name);
        script += &commands;
        instances.push(instance);
    }
    let (instance, is_sat) = (pick(rng, &instances), rng.u8(..6) > 0);
    Some((script + &format!("(assert (= {instance} {is_sat}))\n"), is_sat))
}

pub fn trial(seed: u64, limit: Duration) -> Option<bool> {
    scripts::trial(problem, seed, limit)
}
