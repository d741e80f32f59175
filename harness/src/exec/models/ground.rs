//! Evaluates one model with the `expsmt` library.
//!
//! The model's definitions take the place of the problem's declarations, and `get-value` gives each
//! assertion's exact value. A model may leave a symbol or a division by zero open, so a false
//! assertion makes it invalid only if no choice for those makes it true.

use super::stack::Stack;
use crate::{problem::tokens, store::Fate};
use memchr::memmem;
use std::{
    collections::{HashMap, HashSet},
    io,
    time::Instant,
};

/// How long a chain of definitions that use each other may be.
const DEEPEST: usize = 500;

/// A model's fate, with the reason unless it is valid.
pub type Finding = (Fate, String);
/// The parts of each `define-fun`, by name.
pub type Definitions<'a> = HashMap<&'a [u8], Vec<&'a [u8]>>;

pub fn unchecked(reason: &str) -> Finding {
    (Fate::Unchecked, reason.to_owned())
}

/// `|x|` and `x` are one symbol.
pub fn unquoted(symbol: &[u8]) -> &[u8] {
    symbol.strip_prefix(b"|").and_then(|it| it.strip_suffix(b"|")).unwrap_or(symbol)
}

/// Whether a model means an element of an uninterpreted sort: `@U_0` in SMT-LIB, `U!val!0` in Z3.
fn is_element(symbol: &[u8]) -> bool {
    symbol.starts_with(b"@") || memmem::find(symbol, b"!val!").is_some()
}

/// The problem under a model, as a script that defines a constant for each assertion.
pub struct Ground<'a> {
    script: Vec<u8>,
    assertions: usize,
    /// The model's definitions that are not in the script yet.
    unused: Definitions<'a>,
    defined: HashSet<&'a [u8]>,
}

impl<'a> Ground<'a> {
    pub fn new(stack: &Stack<'a>, assumptions: &[&[u8]], mut model: Definitions<'a>) -> Self {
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
        // Integers can stand for a sort's elements, unless arrays could tell how many those are.
        let has_arrays =
            stack.commands.iter().any(|(_, text)| memmem::find(text, b"Array").is_some());
        for (parts, text) in &stack.commands {
            match parts[..] {
                [b"declare-sort", name, b"0"] | [b"declare-sort", name] if !has_arrays => {
                    ground.script.extend([b"(define-sort ", name, b" () Int)\n"].concat());
                }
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
        } else if depth > 0 && is_element(name) && self.defined.insert(name) {
            let value = self.defined.len().to_string();
            self.script
                .extend([b"(define-fun |", name, b"| () Int ", value.as_bytes(), b")\n"].concat());
        }
        self.defined.contains(name)
    }

    fn assert(&mut self, formula: &[u8]) {
        self.assertions += 1;
        let head = format!("(define-fun assertion!!{} () Bool ", self.assertions);
        self.script.extend([head.as_bytes(), formula, b")\n"].concat());
    }

    pub fn evaluate(&self, deadline: Instant) -> Finding {
        let question = |number| format!("(get-value (assertion!!{number}))");
        let questions: String = (1..=self.assertions).map(question).collect();
        let replies = self.replies(&format!("(check-sat){questions}"), deadline);
        let values = match replies.lines().collect::<Vec<_>>().split_first() {
            Some((&"sat", values)) if values.len() == self.assertions => values.to_vec(),
            Some((first, _)) => return unchecked(complaint(first)),
            None => return unchecked("it could not be read"),
        };
        let mut finding = (Fate::Valid, String::new());
        for (number, value) in (1..).zip(values).filter(|(_, value)| !value.ends_with(" true))")) {
            let refutation = format!("(assert assertion!!{number})(check-sat)");
            finding = match value.ends_with(" false))") && Instant::now() < deadline {
                true if self.replies(&refutation, deadline) == "unsat\n" => {
                    return (Fate::Invalid, format!("assertion {number} is false"));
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
