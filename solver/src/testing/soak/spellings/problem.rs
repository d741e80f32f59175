//! A problem as the spellings pass it on, and the scripts that can be read as one.

use crate::testing::soak::sexpr::{Sexpr, joined, read};
use std::collections::HashMap;
use std::fmt;

const FORMULA_HEADS: [&str; 11] =
    ["not", "and", "or", "=>", "xor", "=", "distinct", "<", "<=", ">", ">="];
const OTHER_HEADS: [&str; 9] = ["ite", "+", "-", "*", "div", "mod", "abs", "**", "exp"];

/// Expanding macros can take exponential space.
const MAX_PARTS: usize = 20_000;

#[derive(Clone, Default)]
pub struct Problem {
    /// Declarations, and axioms that mention no variable.
    pub prelude: String,
    /// Integer constants. Their names end in `_` and a number, and no other name does.
    pub variables: Vec<Sexpr>,
    /// What is asserted. The last is the negated goal.
    pub facts: Vec<Sexpr>,
}

impl Problem {
    /// Takes one check over integer constants without quantifiers, and expands its macros.
    pub fn read(script: &str) -> Option<Self> {
        let (mut problem, mut reader) = (Self::default(), Reader::default());
        let mut is_checked = false;
        for command in read(script) {
            match (command.head(), command.items()) {
                ("set-info" | "set-logic" | "get-model" | "exit", _) => {}
                _ if is_checked => return None,
                ("check-sat", _) => is_checked = true,
                ("declare-const" | "declare-fun", [_, name, arguments @ .., sort])
                    if sort.name() == "Int" && arguments.iter().all(|a| a.items().is_empty()) =>
                {
                    reader.constants.insert(name.name().into(), problem.variable(name.name()));
                }
                ("define-fun", [_, name, parameters, _, body]) => {
                    let names = parameters.items().iter().map(|p| p.head().into()).collect();
                    reader.macros.insert(name.name().into(), (names, body.clone()));
                }
                ("assert", [_, fact]) => problem.assume(reader.expand(fact, &HashMap::new())?),
                _ => return None,
            }
        }
        (is_checked && !problem.facts.is_empty()).then_some(problem)
    }

    fn assume(&mut self, fact: Sexpr) {
        if fact.head() == "and" {
            fact.items()[1..].iter().for_each(|part| self.assume(part.clone()));
        } else {
            self.facts.push(fact);
        }
    }

    /// A fresh one.
    pub fn variable(&mut self, hint: &str) -> Sexpr {
        let letters: String = hint.chars().filter(char::is_ascii_alphabetic).collect();
        self.variables.push(sexpr!("{letters}_{}", self.variables.len()));
        self.variables[self.variables.len() - 1].clone()
    }

    pub fn declare(&mut self, commands: &str) {
        self.prelude.extend(read(commands).iter().map(|command| format!("{command}\n")));
    }

    /// Puts `facts` before the others.
    pub fn suppose(&mut self, facts: &str) {
        self.facts.splice(..0, read(facts));
    }

    /// Replaces each application for which `change` has a term, the inner ones first. It fails
    /// if there is none.
    pub fn rewrite(
        &mut self,
        mut change: impl FnMut(&mut Self, &Sexpr) -> Option<Sexpr>,
    ) -> Option<()> {
        let mut is_changed = false;
        for fact in std::mem::take(&mut self.facts) {
            let fact = fact.rewritten(&mut |items| {
                let term = Sexpr::List(items);
                change(self, &term).inspect(|_| is_changed = true).unwrap_or(term)
            });
            self.facts.push(fact);
        }
        is_changed.then_some(())
    }

    /// The hypotheses, and the claim that follows from them if the problem has no model.
    pub fn take_goal(&mut self) -> (Vec<Sexpr>, Sexpr) {
        let mut hypotheses = std::mem::take(&mut self.facts);
        let last = hypotheses.pop().expect("a problem has a fact");
        let goal = match (last.head(), last.items()) {
            ("not", [_, claim]) => claim.clone(),
            ("distinct", [_, left, right]) => sexpr!("(= {left} {right})"),
            _ => sexpr!("(not {last})"),
        };
        (hypotheses, goal)
    }
}

/// All commands but the check.
impl fmt::Display for Problem {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.prelude)?;
        self.variables.iter().try_for_each(|name| writeln!(f, "(declare-const {name} Int)"))?;
        self.facts.iter().try_for_each(|fact| writeln!(f, "(assert {fact})"))
    }
}

/// A spelling that brings in a predicate ends its name with `?`.
pub fn is_formula(term: &Sexpr) -> bool {
    match term.head() {
        "" => ["true", "false"].contains(&term.name()),
        "ite" => is_formula(&term[2]),
        head => FORMULA_HEADS.contains(&head) || head.ends_with('?'),
    }
}

pub fn is_numeral(term: &Sexpr) -> bool {
    match term.items() {
        [minus, size] => minus.name() == "-" && is_numeral(size),
        [] => term.name().bytes().all(|byte| byte.is_ascii_digit()),
        _ => false,
    }
}

pub fn conjunction(formulas: &[Sexpr]) -> Sexpr {
    match formulas {
        [] => sexpr!("true"),
        [only] => only.clone(),
        _ => sexpr!("(and {})", joined(formulas)),
    }
}

#[derive(Default)]
struct Reader {
    /// Parameters and body.
    macros: HashMap<String, (Vec<String>, Sexpr)>,
    constants: HashMap<String, Sexpr>,
}

impl Reader {
    fn expand(&self, term: &Sexpr, bound: &HashMap<String, Sexpr>) -> Option<Sexpr> {
        if let Some(value) = bound.get(term.name()).or(self.constants.get(term.name())) {
            return Some(value.clone());
        }
        if let ("let", [_, bindings, body]) = (term.head(), term.items()) {
            let mut inner = bound.clone();
            for binding in bindings.items() {
                inner.insert(binding.head().into(), self.expand(&binding[1], bound)?);
            }
            return self.expand(body, &inner);
        }
        let (head, arguments) = term.items().split_first().unwrap_or((term, &[]));
        let arguments: Vec<_> =
            arguments.iter().map(|part| self.expand(part, bound)).collect::<Option<_>>()?;
        let expanded = match self.macros.get(head.name()) {
            Some((names, body)) => {
                self.expand(body, &names.iter().cloned().zip(arguments).collect())?
            }
            None if arguments.is_empty() && (is_numeral(term) || is_formula(term)) => term.clone(),
            None if FORMULA_HEADS.contains(&term.head()) || OTHER_HEADS.contains(&term.head()) => {
                Sexpr::List([vec![head.clone()], arguments].concat())
            }
            None => return None,
        };
        (expanded.parts().len() <= MAX_PARTS).then_some(expanded)
    }
}
