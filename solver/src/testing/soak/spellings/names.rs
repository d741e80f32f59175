//! Subterms get fresh names. A name's definition can always be met, and only by its term's value.

use super::problem::{Problem, conjunction, is_formula, is_numeral};
use crate::testing::soak::sexpr::Sexpr;
use std::collections::{BTreeSet, HashMap};

/// Calls `introduce` once for each different application that is `wanted`, with its number.
fn name_each(
    problem: &mut Problem,
    wanted: fn(&Sexpr) -> bool,
    mut introduce: impl FnMut(&mut Problem, &Sexpr, usize) -> Sexpr,
) -> Option<()> {
    let mut names = HashMap::new();
    problem.rewrite(|problem, term| {
        let number = names.len();
        let entry = wanted(term).then(|| names.entry(term.to_string()))?;
        Some(entry.or_insert_with(|| introduce(problem, term, number)).clone())
    })
}

fn is_computed(term: &Sexpr) -> bool {
    !is_formula(term) && !is_numeral(term)
}

/// Gives each integer term a variable, and asserts what `define` says of the two.
fn assign(
    problem: &mut Problem,
    define: fn(&mut Problem, &Sexpr, &Sexpr, usize) -> Sexpr,
) -> Option<()> {
    name_each(problem, is_computed, |problem, term, number| {
        let name = problem.variable("tmp");
        let definition = define(problem, &name, term, number);
        problem.facts.push(definition);
        name
    })
}

/// Static single assignment.
pub fn constants(problem: &mut Problem) -> Option<()> {
    assign(problem, |_, name, term, _| sexpr!("(= {name} {term})"))
}

pub fn squeezed(problem: &mut Problem) -> Option<()> {
    assign(problem, |_, name, term, _| sexpr!("(and (<= {name} {term}) (<= {term} {name}))"))
}

/// An assignment holds if its statement is reached, and each statement leads to the next.
pub fn guarded(problem: &mut Problem) -> Option<()> {
    problem.declare("(declare-const reached0 Bool) (assert reached0)");
    assign(problem, |problem, name, term, number| {
        let next = format!("reached{}", number + 1);
        problem.declare(&format!("(declare-const {next} Bool)"));
        sexpr!("(=> reached{number} (and (= {name} {term}) {next}))")
    })
}

/// Tseitin's encoding.
pub fn booleans(problem: &mut Problem) -> Option<()> {
    name_each(problem, is_formula, |problem, formula, number| {
        problem.declare(&format!("(declare-const holds{number} Bool)"));
        problem.facts.push(sexpr!("(= holds{number} {formula})"));
        sexpr!("holds{number}")
    })
}

/// Numerals above 1 are constants with an axiom, like a `radix` that is one more than a maximum.
pub fn numerals(problem: &mut Problem) -> Option<()> {
    let mut values = BTreeSet::new();
    problem.rewrite(|_, term| {
        let named = |part: &Sexpr| match part.name().parse::<u128>() {
            Ok(value @ 2..) => {
                values.insert(value);
                sexpr!("number{value}")
            }
            _ => part.clone(),
        };
        Some(Sexpr::List(term.items().iter().map(named).collect())).filter(|new| new != term)
    })?;
    for value in values {
        let (name, below) = (format!("number{value}"), value - 1);
        problem.declare(&format!("(declare-const {name} Int) (assert (= {name} (+ {below} 1)))"));
    }
    Some(())
}

pub fn lets(problem: &mut Problem) -> Option<()> {
    let mut bindings = Vec::new();
    name_each(problem, is_computed, |_, term, number| {
        bindings.push(format!("(let ((?v{number} {term})) "));
        sexpr!("?v{number}")
    })?;
    let (body, closing) = (conjunction(&problem.facts), ")".repeat(bindings.len()));
    problem.facts = vec![sexpr!("{}{body}{closing}", bindings.concat())];
    Some(())
}
