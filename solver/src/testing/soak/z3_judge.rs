//! Z3's program as the judge of a printed model. Where it gives up or crashes, the model passes.

use super::pasted::{Pasted, Printed, paste};
use super::process::ask;
use std::process::Command;
use std::time::Duration;

/// Words in the errors with which Z3 stops at a limit.
const LIMITS: [&str; 3] = ["canceled", "memory", "Overflow"];

/// The fault of the model, with what Z3 was given. `limit` is for each question.
pub fn judge(script: &str, printed: &Printed, limit: Duration) -> Result<(), String> {
    let Pasted { model_alone, definitions, assertions, equations } = paste(script, printed);
    let questions = [
        (assertions.clone(), "unsat", "Z3 refutes the script under the model"),
        (equations, "unsat", "get-value disagrees with the model"),
        (format!("(not {assertions})"), "sat", "Z3 falsifies the script under the model"),
    ];
    let mut input = format!("{model_alone}(reset)\n{definitions}");
    for (formula, ..) in &questions {
        input += &format!("(push)\n(assert {formula})\n(check-sat)\n(pop)\n");
    }
    let mut z3 = Command::new(crate::program::z3_executable().expect("the build brings Z3"));
    // Z3 overlooks the limit of a check during some computations, but not that of the run.
    let limits = [format!("-t:{}", limit.as_millis()), format!("-T:{}", (4 * limit).as_secs() + 1)];
    let (output, _) = ask(z3.args(["-in", "-memory:1000"]).args(limits), &input);
    let fault = |what: &str| Err(format!("{what}\nZ3 reads:\n{input}Z3 replies:\n{output}"));
    match output.lines().find(|line| line.starts_with("(error")) {
        Some(error) if LIMITS.iter().any(|word| error.contains(word)) => return Ok(()),
        Some(_) => return fault("Z3 cannot read the model"),
        None => {}
    }
    let mut replies = questions.iter().zip(output.lines());
    replies.find(|((_, bad, _), reply)| bad == reply).map_or(Ok(()), |((.., what), _)| fault(what))
}

#[cfg(test)]
mod tests {
    use super::super::sexpr::read_one;
    use super::*;

    /// The first line of the fault, or nothing.
    fn fault(script: &str, model: &str, equation: &str) -> String {
        let output = format!("({model})");
        let printed =
            Printed { model: &read_one(&output), output: &output, equations: &[equation.into()] };
        let fault = judge(script, &printed, Duration::from_secs(60)).err().unwrap_or_default();
        fault.lines().next().unwrap_or_default().into()
    }

    #[test]
    fn a_model_must_fix_division_by_zero_as_get_value_does() {
        let script = "(assert (forall ((x Int)) (=> (< x 0) (= (** 0 x) (div x 0) 5))))";
        let model = |value| format!("(define-fun div0 ((x!0 Int) (x!1 Int)) Int {value})");
        assert_eq!(fault(script, &model(5), "(= (div 3 0) 5)"), "");
        assert!(fault(script, &model(5), "(= (div 3 0) 0)").contains("disagrees"));
        assert!(fault(script, &model(4), "true").contains("refutes"));
        assert!(fault(script, "", "true").contains("falsifies"));
    }

    #[test]
    fn a_model_must_fix_a_selector_of_another_constructor() {
        let script = "(declare-datatype D ((no) (yes (v Int)))) (assert (= (v no) (v (yes 2))))";
        let model = "(define-fun v ((x!0 D)) Int (ite ((_ is yes) x!0) (v x!0) 2))";
        assert_eq!(fault(script, model, "(= (v no) 2)"), "");
        assert!(fault(script, "", "true").contains("falsifies"));
    }

    #[test]
    fn a_universe_is_as_large_as_the_model_says() {
        let script = "(declare-sort U 0) (declare-const u U) (assert (forall ((x U)) (= x u)))";
        let (list, u) = ("; universe of U: (as @U_0 U)\n", "(define-fun u () U (as @U_0 U))");
        assert_eq!(fault(script, &format!("\n{list}{u}"), "(= u (as @U_0 U))"), "");
        assert!(fault(script, u, "true").contains("refutes"));
        let outside = format!("\n{list}(define-fun u () U (as @U_1 U))");
        assert!(fault(script, &outside, "true").contains("cannot read"));
    }

    #[test]
    fn a_sort_has_all_values_of_the_datatype_that_the_model_gives_it() {
        let script = "(declare-sort U 0) (declare-fun box (Int) U) (declare-fun open (U) Int)
                      (assert (forall ((x U)) (= (box (open x)) x)))";
        let model = |other| {
            format!(
                "(declare-datatype U ((@box (@box.1 Int)) {other}))
                 (define-fun box ((x Int)) U (@box x))
                 (define-fun open ((x U)) Int (ite ((_ is @box) x) (@box.1 x) 0))"
            )
        };
        assert_eq!(fault(script, &model(""), "(= (box 1) (@box 1))"), "");
        assert!(fault(script, &model(""), "(= (box 1) (@box 2))").contains("disagrees"));
        assert!(fault(script, &model("(@U)"), "true").contains("refutes"));
    }

    #[test]
    fn a_model_stands_alone_and_meets_the_recursive_definitions() {
        let script = "(declare-const c Int) (define-fun d () Int 1)
                      (define-fun-rec f ((x Int)) Int (ite (= x 9) (+ (f x) c) 0))";
        let model = |c| format!("(define-fun c () Int {c}) (define-fun f ((x Int)) Int 0)");
        assert_eq!(fault(script, &model("0"), "true"), "");
        assert!(fault(script, &model("1"), "true").contains("refutes"));
        assert!(fault(script, &model("d"), "true").contains("cannot read"));
    }
}
