//! Evaluates a solver's models with the `expsmt` library.
//!
//! The model's definitions take the place of the problem's declarations, and `get-value` gives each
//! assertion's exact value. A model may leave a symbol or a division by zero open, so a false
//! assertion makes it invalid only if no choice for those makes it true.

use crate::{
    problem::{commands, items, tokens},
    store::{Model, Status},
    text::one_line,
};
use std::{
    collections::{HashMap, HashSet},
    io, iter, panic,
    time::{Duration, Instant},
};

/// For all models of one run.
const PATIENCE: Duration = Duration::from_secs(10);
/// How long a chain of definitions that use each other may be.
const DEEPEST: usize = 500;

/// A model's fate, with the reason unless it is valid.
type Finding = (Model, String);
/// The parts of each `define-fun`, by name.
type Definitions<'a> = HashMap<&'a [u8], Vec<&'a [u8]>>;

/// The worst finding among the models that follow the `sat`s of `answers` in `stdout`.
pub fn check(problem: &[u8], answers: &[Status], stdout: &[u8]) -> Finding {
    // Nothing that a solver prints may end the experiment.
    let finding = panic::catch_unwind(|| check_each(problem, answers, stdout));
    let (fate, reason) = finding.unwrap_or_else(|_| unchecked("the evaluator failed"));
    match fate {
        Model::Valid => (fate, reason),
        _ => (fate, one_line(&format!("{} model: {reason:.300}", fate.name()))),
    }
}

fn unchecked(reason: &str) -> Finding {
    (Model::Unchecked, reason.to_owned())
}

fn check_each(problem: &[u8], answers: &[Status], stdout: &[u8]) -> Finding {
    let deadline = Instant::now() + PATIENCE;
    let replies = after_each_answer(stdout).chain(iter::repeat(&[][..]));
    let mut replies = (1..).zip(answers.iter().zip(replies));
    let (mut stack, mut worst) = (Stack::default(), (Model::Valid, String::new()));
    for command in commands(problem) {
        let parts = items(&problem[command.range.clone()]);
        if !command.is_check() {
            stack.run(&parts, &problem[command.range]);
        } else if let Some((check, (Status::Sat, reply))) = replies.next() {
            let assumptions = match parts[..] {
                [b"check-sat-assuming", list] => items(list),
                _ => parts[1..].to_vec(),
            };
            let (fate, reason) = match definitions(reply) {
                _ if Instant::now() > deadline => unchecked("evaluation took too long"),
                None => unchecked("none was printed"),
                Some(model) => Ground::new(&stack, &assumptions, model).evaluate(deadline),
            };
            if fate > worst.0 {
                let place =
                    if answers.len() > 1 { format!(", at check {check}") } else { String::new() };
                worst = (fate, reason + &place);
            }
        }
    }
    match replies.next() {
        Some((_, (Status::Sat, _))) if worst.0 == Model::Valid => {
            unchecked("there is no check-sat")
        }
        _ => worst,
    }
}

/// The output between each answer and the next.
fn after_each_answer(stdout: &[u8]) -> impl Iterator<Item = &[u8]> {
    let (mut replies, mut at) = (Vec::<(usize, usize)>::new(), 0);
    for line in stdout.split_inclusive(|&byte| byte == b'\n') {
        at += line.len();
        match replies.last_mut() {
            Some(reply) if Status::printed_as(line).is_none() => reply.1 = at,
            _ => replies.extend(Status::printed_as(line).map(|_| (at, at))),
        }
    }
    replies.into_iter().map(|(start, end)| &stdout[start..end])
}

/// The first model in `reply`, which may also hold statistics and errors.
fn definitions(reply: &[u8]) -> Option<Definitions<'_>> {
    let list = commands(reply).find(|list| match list.words {
        [b"(", name, _] => name.starts_with(b"define-") || name.starts_with(b"declare-"),
        [first, ..] => first.is_empty() || first == b"model",
    })?;
    let entries = items(&reply[list.range]).into_iter().map(items);
    let entries = entries.filter(|parts| matches!(parts[..], [b"define-fun", _, _, _, _]));
    Some(entries.map(|parts| (unquoted(parts[1]), parts)).collect())
}

/// `|x|` and `x` are one symbol.
fn unquoted(symbol: &[u8]) -> &[u8] {
    symbol.strip_prefix(b"|").and_then(|it| it.strip_suffix(b"|")).unwrap_or(symbol)
}

/// The declarations, definitions and assertions in force.
#[derive(Default)]
struct Stack<'a> {
    /// Each command's parts and text.
    commands: Vec<(Vec<&'a [u8]>, &'a [u8])>,
    /// For each `push`, the number of commands before it and its number of levels.
    pushes: Vec<(usize, usize)>,
}

impl<'a> Stack<'a> {
    fn run(&mut self, parts: &[&'a [u8]], text: &'a [u8]) {
        let mut levels =
            parts.get(1).and_then(|it| str::from_utf8(it).ok()?.parse().ok()).unwrap_or(1);
        match parts.first().copied().unwrap_or_default() {
            b"push" => self.pushes.push((self.commands.len(), levels)),
            b"pop" => {
                while levels > 0
                    && let Some((length, pushed)) = self.pushes.pop()
                {
                    self.commands.truncate(length);
                    self.pushes.extend((pushed > levels).then(|| (length, pushed - levels)));
                    levels = levels.saturating_sub(pushed);
                }
            }
            b"reset" | b"reset-assertions" => *self = Self::default(),
            name if name == b"assert" || name.starts_with(b"de") => {
                self.commands.push((parts.to_vec(), text));
            }
            _ => {}
        }
    }
}

/// The problem under a model, as a script that defines a constant for each assertion.
struct Ground<'a> {
    script: Vec<u8>,
    assertions: usize,
    /// The model's definitions that are not in the script yet.
    unused: Definitions<'a>,
    defined: HashSet<&'a [u8]>,
}

impl<'a> Ground<'a> {
    fn new(stack: &Stack<'a>, assumptions: &[&[u8]], mut model: Definitions<'a>) -> Self {
        for (parts, _) in &stack.commands {
            match parts[..] {
                // The problem decides a symbol's sort, and what its own functions mean.
                [b"declare-const", name, sort] | [b"declare-fun", name, _, sort] => {
                    model.entry(unquoted(name)).and_modify(|parts| parts[3] = sort);
                }
                [b"define-fun" | b"define-const", name, ..] => drop(model.remove(unquoted(name))),
                _ => {}
            }
        }
        let (script, defined) = Default::default();
        let mut ground = Self { script, assertions: 0, unused: model, defined };
        for (parts, text) in &stack.commands {
            match parts[..] {
                [b"assert", formula] => ground.assert(formula),
                [b"declare-const" | b"declare-fun", name, ..] if ground.define(name, 0) => {}
                _ => ground.script.extend([text, &b"\n"[..]].concat()),
            }
        }
        assumptions.iter().for_each(|formula| ground.assert(formula));
        ground
    }

    /// Adds the model's definition of `name` after those that it uses, if there is one.
    fn define(&mut self, name: &'a [u8], depth: usize) -> bool {
        let name = unquoted(name);
        if let Some(parts) = self.unused.remove(name) {
            for token in tokens(parts[4]).filter(|_| depth < DEEPEST) {
                self.define(&parts[4][token], depth + 1);
            }
            self.script.extend([b"(", &*parts.join(&b' '), b")\n"].concat());
            self.defined.insert(name);
        }
        self.defined.contains(name)
    }

    fn assert(&mut self, formula: &[u8]) {
        self.assertions += 1;
        let head = format!("(define-fun assertion!!{} () Bool ", self.assertions);
        self.script.extend([head.as_bytes(), formula, b")\n"].concat());
    }

    fn evaluate(&self, deadline: Instant) -> Finding {
        let question = |number| format!("(get-value (assertion!!{number}))");
        let questions: String = (1..=self.assertions).map(question).collect();
        let replies = self.replies(&format!("(check-sat){questions}"), deadline);
        let values = match replies.lines().collect::<Vec<_>>().split_first() {
            Some((&"sat", values)) if values.len() == self.assertions => values.to_vec(),
            Some((first, _)) => return unchecked(complaint(first)),
            None => return unchecked("it could not be read"),
        };
        let mut finding = (Model::Valid, String::new());
        for (number, value) in (1..).zip(values).filter(|(_, value)| !value.ends_with(" true))")) {
            let refutation = format!("(assert assertion!!{number})(check-sat)");
            finding = match value.ends_with(" false))") && Instant::now() < deadline {
                true if self.replies(&refutation, deadline) == "unsat\n" => {
                    return (Model::Invalid, format!("assertion {number} is false"));
                }
                true => unchecked(&format!("assertion {number} depends on what it leaves open")),
                false => unchecked(&format!("assertion {number}: {}", complaint(value))),
            };
        }
        finding
    }

    fn replies(&self, commands: &str, deadline: Instant) -> String {
        let (mut script, mut replies) = (expsmt::Script::default(), Vec::new());
        script.deadline = Some(deadline);
        let text = [&self.script, commands.as_bytes()].concat();
        script.run(&text[..], &mut replies, io::sink()).expect("memory can be read and written");
        String::from_utf8_lossy(&replies).into_owned()
    }
}

/// An error's cause without its place, which is one in our own script.
fn complaint(reply: &str) -> &str {
    let cause = reply.split_once(": ").map(|(_, cause)| cause.trim_end_matches("\")"));
    cause.unwrap_or("evaluation took too long")
}

#[cfg(test)]
mod tests {
    use super::*;

    fn fate(assertions: &str, model: &str) -> Model {
        let problem =
            format!("(declare-const x Int)(declare-fun |f| (Int) Int){assertions}(check-sat)");
        check(problem.as_bytes(), &[Status::Sat], format!("sat\n{model}").as_bytes()).0
    }

    const X_IS_3: &str = "(model ; of Z3\n (define-fun |x| () Int\n 3))";

    #[test]
    fn a_model_is_invalid_only_if_it_falsifies_for_certain() {
        let huge = "(assert (= (mod (** x 100) 1000) 1))";
        for (assertions, model, expected) in [
            (huge, X_IS_3, Model::Valid),
            (huge, "((define-fun x () Int 2))", Model::Invalid),
            ("(assert (! (> x 0) :named a))(assert (not a))", X_IS_3, Model::Invalid),
            ("(push 2)(assert (< x 0))(pop 1)(assert (> x 2))", X_IS_3, Model::Valid),
            ("(assert (= (f x) 7))", X_IS_3, Model::Unchecked),
            ("(assert (= (div x 0) 7))", X_IS_3, Model::Unchecked),
            ("(assert (forall ((y Int)) (>= (* y y) x)))", X_IS_3, Model::Unchecked),
            ("(assert (= (f x) 7))(assert (> x 3))", X_IS_3, Model::Invalid),
            ("(declare-const b (_ BitVec 2))(assert (> x 3))", X_IS_3, Model::Unchecked),
            ("(assert (< 1 x 2))", "((define-fun x () Real 1.5))", Model::Unchecked),
            ("(assert (> x 3))", "((define-fun x () Int", Model::Unchecked),
            ("(assert (> x 3))", "(error \"no model\")", Model::Unchecked),
        ] {
            assert_eq!(fate(assertions, model), expected, "{assertions} {model}");
        }
    }

    #[test]
    fn definitions_may_come_in_any_order() {
        let model = "(:time 0.1)\n((define-fun f ((a Int)) Int (k!0 a))(define-fun x () Int (- 3))\
                     (define-fun k!0 ((a Int)) Int (ite (= a (- 3)) 7 0)))";
        assert_eq!(fate("(assert (= (f x) 7))", model), Model::Valid);
        assert_eq!(fate("(assert (= (f 1) 7))", model), Model::Invalid);
    }
}
