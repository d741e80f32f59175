//! `check_models`: finds the model of each `sat` in a solver's output, and has it evaluated.

mod ground;
mod stack;

use crate::{
    problem::{commands, items},
    store::{Fate, Status},
    text::one_line,
};
use ground::{Definitions, Finding, Ground, unchecked, unquoted};
use stack::Stack;
use std::{
    panic,
    time::{Duration, Instant},
};

/// For all models of one run.
const PATIENCE: Duration = Duration::from_secs(10);

/// The worst finding among the models that follow the `sat`s of `answers` in `stdout`. `ends`
/// has the end of each answer there.
pub fn check(problem: &[u8], answers: &[Status], stdout: &[u8], ends: &[usize]) -> Finding {
    // Nothing that a solver prints may end the experiment.
    let finding = panic::catch_unwind(|| check_each(problem, answers, stdout, ends));
    let (fate, reason) = finding.unwrap_or_else(|_| unchecked("the evaluator failed"));
    match fate {
        Fate::Valid => (fate, reason),
        _ => (fate, one_line(&format!("{} model: {reason:.300}", fate.name()))),
    }
}

fn check_each(problem: &[u8], answers: &[Status], stdout: &[u8], ends: &[usize]) -> Finding {
    let deadline = Instant::now() + PATIENCE;
    let place = |at: usize| ends.get(at).map_or(stdout.len(), |&end| end.min(stdout.len()));
    let replies = (0..).map(|at| &stdout[place(at)..place(at + 1)]);
    let mut replies = (1..).zip(answers.iter().zip(replies));
    let (mut stack, mut worst) = (Stack::default(), (Fate::Valid, String::new()));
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
        Some((_, (Status::Sat, _))) if worst.0 == Fate::Valid => unchecked("there is no check-sat"),
        _ => worst,
    }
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

#[cfg(test)]
mod tests {
    use super::*;

    fn fate(assertions: &str, model: &str) -> Fate {
        let problem =
            format!("(declare-const x Int)(declare-fun |f| (Int) Int){assertions}(check-sat)");
        check(problem.as_bytes(), &[Status::Sat], model.as_bytes(), &[0]).0
    }

    const X_IS_3: &str = "(model ; of Z3\n (define-fun |x| () Int\n 3))";

    #[test]
    fn a_model_is_invalid_only_if_it_falsifies_for_certain() {
        let huge = "(assert (= (mod (** x 100) 1000) 1))";
        for (assertions, model, expected) in [
            (huge, X_IS_3, Fate::Valid),
            (huge, "((define-fun x () Int 2))", Fate::Invalid),
            ("(assert (! (> x 0) :named a))(assert (not a))", X_IS_3, Fate::Invalid),
            ("(push 2)(assert (< x 0))(pop 1)(assert (> x 2))", X_IS_3, Fate::Valid),
            ("(assert (= (f x) 7))", X_IS_3, Fate::Unchecked),
            ("(assert (= (div x 0) 7))", X_IS_3, Fate::Unchecked),
            ("(assert (forall ((y Int)) (>= (* y y) x)))", X_IS_3, Fate::Invalid),
            ("(assert (forall ((y Int)) (>= (* y y) (- x))))", X_IS_3, Fate::Valid),
            ("(assert (= (f x) 7))(assert (> x 3))", X_IS_3, Fate::Invalid),
            ("(declare-const b Unheard-of)(assert (> x 3))", X_IS_3, Fate::Unchecked),
            ("(assert (< 1 x 2))", "((define-fun x () Real 1.5))", Fate::Unchecked),
            ("(assert (> x 3))", "((define-fun x () Int", Fate::Unchecked),
            ("(assert (> x 3))", "(error \"no model\")", Fate::Unchecked),
        ] {
            assert_eq!(fate(assertions, model), expected, "{assertions} {model}");
        }
    }

    #[test]
    fn the_elements_of_an_uninterpreted_sort_are_distinct() {
        let problem =
            "(declare-sort U 0)(declare-const u U)(declare-const v U)(assert (distinct u v))";
        for (u, v, expected) in [
            ("U!val!0", "U!val!1", Fate::Valid),
            ("(as @U_0 U)", "(as @U_1 U)", Fate::Valid),
            ("(as @U_0 U)", "(as @U_0 U)", Fate::Invalid),
        ] {
            let model = format!("((define-fun u () U {u})(define-fun v () U {v}))");
            assert_eq!(fate(problem, &model), expected, "{model}");
        }
    }

    #[test]
    fn definitions_may_come_in_any_order() {
        let model = "(:time 0.1)\n((define-fun f ((a Int)) Int (k!0 a))(define-fun x () Int (- 3))\
                     (define-fun k!0 ((a Int)) Int (ite (= a (- 3)) 7 0)))";
        assert_eq!(fate("(assert (= (f x) 7))", model), Fate::Valid);
        assert_eq!(fate("(assert (= (f 1) 7))", model), Fate::Invalid);
    }
}
